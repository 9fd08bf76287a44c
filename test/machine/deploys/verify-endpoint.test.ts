import { expect, test } from "@jest/globals";
import { configure, verifyEndpoint } from "../../../src/index.js";
import { startTestMachine } from "../../../src/testing/index.js";
import { loopbackServer } from "../../helpers/loopback-server.js";

test("it asks until the answer is good, and otherwise fails with the last problem and no token", async () => {
  let asked = 0;
  let login;
  await using server = await loopbackServer((request, _body, response) => {
    if (request.url === "/closed") login = request.headers.authorization;
    response.writeHead(request.url === "/slow" && ++asked < 3 ? 503 : 200).end("version 1");
  });
  const quickly = { retries: 2, minTimeout: 1 };
  const goals = [
    verifyEndpoint("slow", { ...quickly, url: `${server.url}/slow` }),
    verifyEndpoint("closed", { ...quickly, url: `${server.url.replace("//", "//kim:p%40ss@")}/closed` }),
    verifyEndpoint("stale", {
      ...quickly,
      url: () => `${server.url}/?token=hunter2`,
      accept: async (answer) => (await answer.text()) === "version 2",
    }),
  ];
  await using sdm = await startTestMachine(configure(() => ({ verify: { goals: [goals] } })));
  const run = await sdm.push();
  expect([run.states, asked]).toEqual([{ slow: "success", closed: "success", stale: "failure" }, 3]);
  expect(login).toBe(`Basic ${btoa("kim:p@ss")}`);
  expect(run.goal("stale").description).toContain("not well in 3 tries: its answer (200) was not accepted");
  expect(await run.logOf("stale")).not.toContain("hunter2");
});

test.each([
  [{ url: "shop.example.com" }, "wrong url: expected an http or https address"],
  [{ url: "http://127.0.0.1/", retries: "3" }, "wrong retries"],
  [{ url: "http://127.0.0.1/", preApproval: true }, "verifyEndpoint(name, check, details)"],
])("%j is refused when the config loads", (check, message) => {
  expect(() => verifyEndpoint("verify", check)).toThrow(message);
});
