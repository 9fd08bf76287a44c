import { beforeAll, expect, test } from "@jest/globals";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { request as plainRequest, type IncomingMessage } from "node:http";
import { request, type RequestOptions } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { WebSocket } from "ws";
import { parseTrustedProxies } from "../../src/hub/http/proxies.js";
import { openPage } from "../helpers/browser.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, joinHub, KEY, SECRET, sdm, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { signedWebhook } from "../helpers/webhooks.js";
import { freePort } from "../services/service.js";
import { startNginx } from "./nginx.js";

let hub: Awaited<ReturnType<typeof startSdm>>;
let url: string;
let ca: Buffer;
let env: Record<string, string>;

beforeAll(async () => {
  const port = await freePort();
  url = `https://127.0.0.1:${port}`;
  hub = await startSdm(["hub", "--public-url", url], {
    env: { SDM_TRUSTED_PROXIES: "127.0.0.1", SDM_GITHUB_URL: "http://127.0.0.1:9" },
  });
  const { certificateFile } = await startNginx(port, hub.url);
  ca = readFileSync(certificateFile);
  env = { NODE_EXTRA_CA_CERTS: certificateFile, SDM_HUB_URL: url, SDM_API_KEY: KEY };
});

async function send(path: string, options: RequestOptions, body?: string | Buffer): Promise<IncomingMessage> {
  const [answer] = await once(request(url + path, { ca, agent: false, ...options }).end(body), "response");
  return answer;
}

const post = (path: string, body: object, headers = {}, options = {}) =>
  send(
    path,
    { method: "POST", headers: { "content-type": "application/json", ...headers }, ...options },
    JSON.stringify(body),
  );

test("a machine works through it, while a browser and a followed log see that live", async () => {
  const go = join(tempDir(), "go");
  const build = `echo begun; until test -e '${go}'; do sleep 0.1; done; mkdir dist; head -c 20000000 /dev/urandom > dist/app`;
  const config = configFile(`
    import { configure, script } from "open-sdm";
    const output = [{ classifier: "dist", pattern: { directory: "dist" } }];
    const goals = [
      script("build", ${JSON.stringify(build)}, { output }),
      script("ship", "test $(wc -c < dist/app) = 20000000", { input: ["dist"], preApproval: true }),
    ];
    export const configuration = configure(() => ({ all: { goals } }));`);
  await joinHub(url, config, [], { env });
  const repo = gitRepo({ a: "1" });
  await hub.graphql("mutation ($url: String!) { watchRepo(url: $url) { id } }", { url: repo.dir });

  const link = (await sdm(["sign-in"], { env })).stdout.trim();
  expect(link).toContain(`${url}/sign-in#`);
  // A page opens no socket until someone signs in, so none is missed.
  const page = await openPage(url, { ignoreHTTPSErrors: true });
  const hintsFrom: string[] = [];
  page.on("websocket", (live) => live.on("framereceived", () => hintsFrom.push(live.url())));
  await page.goto(link);
  await page.getByRole("button", { name: "Sign out" }).waitFor();
  expect(await page.context().cookies()).toMatchObject([
    { name: expect.stringMatching(/^__Host-/), secure: true, httpOnly: true, sameSite: "Lax" },
  ]);
  await eventually(() => expect(hintsFrom).toContain(`${url.replace("https", "wss")}/live`));
  repo.commit({ a: "2" }, "Go through the proxy");
  await page.getByText("Go through the proxy").first().waitFor();

  const goal = (name: string, state: string) =>
    eventually(
      async () =>
        (await hub.graphql(`{ SdmGoal(uniqueName: ["${name}"], state: [${state}]) { id } }`)).SdmGoal[0].id,
    );
  const log = await send(`/goals/${await goal("build", "in_process")}/log?follow=true`, {
    headers: { authorization: `Bearer ${KEY}` },
  });
  let seen = "";
  log.on("data", (data) => (seen += data));
  await eventually(() => expect(seen).toMatch(/^begun$/m));
  writeFileSync(go, "");
  await once(log, "end");

  await page.getByText("Go through the proxy").first().click();
  await page.getByRole("button", { name: "Approve" }).first().click();
  await page.getByRole("dialog").getByRole("button", { name: "Approve" }).click();
  await goal("ship", "success");
});

test("a webhook over nginx's usual limit keeps its signature", async () => {
  const body = { filler: "é".repeat(2_000_000) };
  const signed = signedWebhook({ event: "ping", body, secret: SECRET });
  const answer = await send("/webhooks/github", { method: "POST", headers: signed.headers }, signed.body);
  expect([answer.statusCode, await text(answer)]).toEqual([202, ""]);
});

test("another origin gets nothing from a browser's cookie", async () => {
  const signedIn = await post("/session", { key: KEY });
  expect(signedIn.headers["set-cookie"][0]).toMatch(/^__Host-.*; Secure$/);
  const { csrfToken } = JSON.parse(await text(signedIn)).session;
  const headers = {
    cookie: signedIn.headers["set-cookie"][0].split(";")[0],
    origin: "https://preview.example.com",
  };
  const query = { query: "{ viewer { name } }" };
  expect((await post("/graphql", query, headers)).statusCode).toBe(403);
  expect(
    (await post("/graphql", query, { ...headers, origin: url, "x-csrf-token": csrfToken })).statusCode,
  ).toBe(200);
  // Without this header a browser shows the other origin no answer, and so no token.
  for (const method of ["GET", "OPTIONS"]) {
    expect((await send("/session", { method, headers })).headers).not.toHaveProperty(
      "access-control-allow-origin",
    );
  }
  await expect(once(new WebSocket(`${url}/live`, { ca, headers }), "open")).rejects.toThrow("401");
});

test("wrong keys count for the client, which cannot name another address, with or without the proxy", async () => {
  const signIn = async (localAddress: string, key: string, claimed = "127.0.0.3") =>
    (await post("/session", { key }, { "x-forwarded-for": claimed }, { localAddress })).statusCode;
  for (let guess = 1; guess <= 10; guess++)
    expect(await signIn("127.0.0.2", "wrong", `192.0.2.${guess}`)).toBe(401);
  expect([await signIn("127.0.0.2", KEY), await signIn("127.0.0.3", KEY)]).toEqual([429, 200]);

  const direct = await plainPost(`${hub.url}/session`, { "x-forwarded-for": "127.0.0.3" }, "127.0.0.2");
  expect(direct.statusCode).toBe(429);
  const { headers } = await plainPost(`${hub.url}/session`, { "x-forwarded-proto": "https" }, "127.0.0.3");
  expect(headers["set-cookie"][0]).not.toContain("Secure");
});

async function plainPost(to: string, more: object, localAddress: string): Promise<IncomingMessage> {
  const options = {
    method: "POST",
    headers: { "content-type": "application/json", ...more },
    localAddress,
    agent: false,
  };
  return (await once(plainRequest(to, options).end(JSON.stringify({ key: KEY })), "response"))[0];
}

test("proxies are named by address or range", () => {
  expect(parseTrustedProxies(" 10.0.0.0/8, ::1 fd00::/64")).toEqual(["10.0.0.0/8", "::1", "fd00::/64"]);
  for (const wrong of ["true", "proxy.internal", "10.0.0.0/33", "0.0.0.0/0", "10.0.0.0/"]) {
    expect(() => parseTrustedProxies(wrong)).toThrow(`"${wrong}" is neither`);
  }
});
