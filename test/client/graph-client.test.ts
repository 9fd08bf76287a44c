import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { createGraphClient } from "../../src/client/graph-client.js";
import { GitCredentialsDocument } from "../../src/protocol/generated/machine.js";

let answer: { status: number; body: unknown } | "hang up";
let seen: object;
let hubUrl: string;
const server = createServer(async (request, response) => {
  seen = { url: request.url, authorization: request.headers.authorization, body: await json(request) };
  if (answer === "hang up") return void request.socket.destroy();
  const isText = typeof answer.body === "string";
  response.writeHead(answer.status, { "content-type": isText ? "text/html" : "application/json" });
  response.end(isText ? answer.body : JSON.stringify(answer.body));
});
beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  hubUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
});
afterAll(() => void server.close().closeAllConnections());

test("sends a document to its workspace, with the key", async () => {
  answer = { status: 200, body: { data: { gitCredentials: null } } };
  const client = createGraphClient({ hubUrl, apiKey: "key\n", workspace: "a/b" });
  expect(await client.request(GitCredentialsDocument, { repoId: "7" })).toEqual({ gitCredentials: null });
  expect(seen).toMatchObject({
    url: "/graphql/team/a%2Fb",
    authorization: "Bearer key",
    body: { variables: { repoId: "7" } },
  });
});

const refusal = (code?: string) => ({ errors: [{ message: "Not so.", extensions: { code } }] });

test.each([
  [{ status: 200, body: refusal("conflict") }, "conflict", /^Not so\.$/],
  [{ status: 401, body: refusal("unauthenticated") }, "unauthenticated", /^Not so\.$/],
  [{ status: 400, body: refusal() }, "invalid", /^Not so\.$/],
  [{ status: 502, body: "<html>" }, "unavailable", /127\.0\.0\.1.*502/],
  ["hang up", "unavailable", /^Cannot reach the hub at http:\/\/127\.0\.0\.1/],
])("a failure has a code and a plain message: %j", async (given, code, message) => {
  answer = given as never;
  await expect(createGraphClient({ hubUrl, apiKey: "key" }).query({ query: "{ x }" })).rejects.toMatchObject({
    name: "SdmError",
    code,
    message: expect.stringMatching(message),
  });
});

test("a malformed address or key is refused, and the key is not shown", () => {
  expect(() => createGraphClient({ hubUrl: "hub:2866", apiKey: "key" })).toThrow(/not a hub's address/);
  expect(() => createGraphClient({ hubUrl, apiKey: "sec\nret" })).toThrow(
    /^The API key is empty, or holds a character/,
  );
});
