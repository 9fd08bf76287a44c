import { expect, test } from "@jest/globals";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fetchSecrets } from "../../src/client/attempt-secrets.js";

test("waits through a hub's restart, but not past the end of its goal", async () => {
  const answers = [
    (response) => response.destroy(),
    (response) => response.writeHead(502).end("<h1>Bad Gateway</h1>"),
    (response) => response.end('{ "secrets": [{ "name": "TOKEN", "value": "made-up" }] }'),
  ];
  const server = createServer((_request, response) =>
    (answers.shift() ?? (() => response.destroy()))(response),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const goal = new AbortController();
    const hubUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const request = { hubUrl, token: "token", signal: goal.signal };
    const waits: string[] = [];
    expect(await fetchSecrets({ ...request, onWait: (why) => waits.push(why) })).toEqual({
      TOKEN: "made-up",
    });
    expect(waits).toEqual([expect.stringContaining("Cannot reach the hub")]);
    await expect(fetchSecrets({ ...request, onWait: () => goal.abort() })).rejects.toThrow(/abort/);
  } finally {
    server.close().closeAllConnections();
  }
});
