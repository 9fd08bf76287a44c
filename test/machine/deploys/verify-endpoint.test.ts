import { expect, test } from "@jest/globals";
import { configure, verifyEndpoint } from "../../../src/index.js";
import { startTestMachine } from "../../../src/testing/index.js";
import { loopbackServer } from "../../helpers/loopback-server.js";

test("it asks until the answer is good, and otherwise fails with the last problem and no token", async () => {
  let asked = 0;
  await using server = await loopbackServer((request, _body, response) => {
    response.writeHead(request.url === "/slow" && ++asked < 3 ? 503 : 200).end("version 1");
  });
  const quickly = { retries: 2, minTimeout: 1 };
  const goals = [
    verifyEndpoint("slow", { ...quickly, url: `${server.url}/slow` }),
    verifyEndpoint("stale", {
      ...quickly,
      url: () => `${server.url}/?token=hunter2`,
      accept: async (answer) => (await answer.text()) === "version 2",
    }),
  ];
  await using sdm = await startTestMachine(configure(() => ({ verify: { goals: [goals] } })));
  const run = await sdm.push();
  expect([run.states, asked]).toEqual([{ slow: "success", stale: "failure" }, 3]);
  expect(run.goal("stale").description).toContain("not well in 3 tries: its answer (200) was not accepted");
  expect(await run.logOf("stale")).not.toContain("hunter2");
});
