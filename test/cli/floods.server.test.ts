import { afterEach, beforeAll, expect, test } from "@jest/globals";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { WebSocket } from "ws";
import { eventually } from "../helpers/eventually.js";
import { KEY, SECRET, startSdm } from "../helpers/sdm-process.js";
import { postWebhook, pushBody } from "../helpers/webhooks.js";
import { register } from "../helpers/wire-machine.js";

const MIB = 2 ** 20;
const HEAP_CAP_MIB = 192;
/** Buffers are outside the heap. The shipped manifests give a hub twice this. */
const PROCESS_CAP_MIB = 512;

let hub: Awaited<ReturnType<typeof startSdm>>;
beforeAll(async () => {
  const env = { NODE_OPTIONS: `--max-old-space-size=${HEAP_CAP_MIB}`, SDM_GITHUB_URL: "http://127.0.0.1:9" };
  hub = await startSdm(["hub"], { env });
});

afterEach(async () => {
  expect((await fetch(`${hub.url}/health`)).status).toBe(200);
  expect(hub.output.stderr).not.toContain('"error"');
  const status = `/proc/${hub.child.pid}/status`;
  if (!existsSync(status)) return;
  const [, peakKib] = /VmHWM:\s+(\d+)/.exec(readFileSync(status, "utf8"));
  expect(Number(peakKib) / 1024).toBeLessThan(PROCESS_CAP_MIB);
});

async function post(path: string, body: string | Buffer, headers = {}) {
  const answer = await fetch(hub.url + path, {
    method: "POST",
    headers: { authorization: `Bearer ${KEY}`, "content-type": "application/json", ...headers },
    body,
  });
  return `${answer.status} ${await answer.text()}`;
}

/** A request whose body comes when the test says so, or never. */
function begin(line: string, ...headers: string[]) {
  const socket = connect({ host: "127.0.0.1", port: Number(new URL(hub.url).port), allowHalfOpen: true });
  const request = { socket, answer: "" };
  socket.on("error", () => {}).on("data", (data) => (request.answer += data));
  socket.write(
    [`${line} HTTP/1.1`, "Host: hub", "Content-Type: application/json", ...headers, "", ""].join("\r\n"),
  );
  return request;
}

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const deep = "[".repeat(100_000) + "]".repeat(100_000);
const wide = `[${"1,".repeat(1_000_000)}1]`;

test("the link that makes an admin is not printed into a log", async () => {
  await hub.printed(/sdm sign-in/);
  expect(hub.output.stdout).not.toContain("sign-in#");
});

test.each(["/webhooks/github", "/graphql", "/registration", "/hooks/build", "/commands/help", "/session"])(
  "%s refuses a gigabyte before it is sent, and compressed data before it is opened",
  async (path) => {
    const request = begin(`POST ${path}`, `Authorization: Bearer ${KEY}`, `Content-Length: ${1024 * MIB}`);
    await eventually(() => expect(request.answer).toMatch(/^HTTP\/1.1 413/));
    request.socket.destroy();
    const body = gzipSync(Buffer.alloc(MIB));
    expect(await post(path, body, { "content-encoding": "gzip" })).toMatch(/^400 .*no compressed body/);
  },
);

test("unsigned webhooks that never end fill neither the memory nor the room for a real one", async () => {
  const filler = Buffer.alloc(20 * MIB);
  const requests = times(40, () => begin("POST /webhooks/github", `Content-Length: ${25 * MIB}`));
  await Promise.all(requests.map(({ socket }) => new Promise((resolve) => socket.write(filler, resolve))));
  await eventually(() =>
    expect(requests.filter(({ answer }) => answer.includes(" 503 ")).length).toBeGreaterThan(20),
  );
  const body = pushBody({ after: "a".repeat(40) });
  expect((await postWebhook(hub.url, { event: "push", body, secret: SECRET })).status).toBe(202);
  for (const { socket } of requests) socket.destroy();
});

test("JSON that is deep or wide is refused before a schema lists its faults", async () => {
  expect(await post("/registration", `{"team_ids":${wide}}`)).toMatch(/^413 .*100000 values/);
  expect(await post("/commands/help", `{"parameters":${deep}}`)).toMatch(/^413 .*nested deeper/);
  expect(await post("/registration", `{"events":[${"{},".repeat(99_000)}{}]}`)).toMatch(/^400 /);
  expect(await post("/graphql", `{"variables":[${"{},".repeat(1_300_000)}{}]}`)).toMatch(/^413 /);
});

test("a query cannot hide its size in an unused fragment, or in introspection", async () => {
  const fields = times(300, (index) => `a${index}: name`).join(" ");
  for (const [query, reason] of [
    [`{ viewer { name } } fragment Unused on Push { ${"id ".repeat(7000)} }`, "1000 fields"],
    [
      `{ Push { ...F } } fragment F on Push { ${"id ".repeat(7000)} } fragment F on Push { id }`,
      "1000 fields",
    ],
    [`{ __schema { types { fields { type { ofType { fields { ${fields} } } } } } } }`, "no aliases"],
    [`{ ${times(200, (index) => `a${index}: __schema { types { name } }`).join(" ")} }`, "no aliases"],
  ]) {
    await expect(hub.graphql(query)).rejects.toThrow(reason);
  }
});

test("a socket takes no compression and no frame past the limit, and a call that is too much gets a reply", async () => {
  const { url } = await (await register(hub, { key: KEY })).json();
  const socket = new WebSocket(url, { perMessageDeflate: true }).on("error", () => {});
  await once(socket, "open");
  expect(socket.extensions).toBe("");
  const replies = [];
  socket.on("message", (data) => replies.push(JSON.parse(String(data)).reply));
  socket.send(Buffer.concat(times(1000, () => gzipSync(Buffer.alloc(10_000)))));
  socket.send(`{"heartbeat":{"tokens":${wide}}}`);
  socket.send(`{"id":1,"call":${deep}}`);
  await eventually(() =>
    expect(replies).toEqual([{ id: 1, refused: expect.stringContaining("nested deeper") }]),
  );
  socket.send(Buffer.alloc(4 * MIB + 1));
  expect((await once(socket, "close"))[0]).toBe(1009);
});

test("a refused socket is closed, also if its client holds on", async () => {
  for (const path of ["/ws/guess", "/live"]) {
    const request = begin(`GET ${path}`, "Connection: Upgrade", "Upgrade: websocket");
    // Writing to a closed socket resets it, which would drop an answer that has not been read.
    await eventually(() => expect(request.answer).toMatch(/^HTTP\/1.1 401/));
    await eventually(() => {
      request.socket.write("still here");
      expect(request.socket.destroyed).toBe(true);
    });
  }
});

test("a flood of sign-ins gets ten tries, whatever addresses it claims", async () => {
  const guesser = async (guesser: number) => {
    const statuses = [];
    for (let guess = 0; guess < 20; guess++) {
      const headers = { "x-forwarded-for": `192.0.2.${guesser + 1}` };
      statuses.push((await post("/session", `{"key":"${guess}"}`, headers)).slice(0, 3));
    }
    return statuses;
  };
  const statuses = (await Promise.all(times(20, guesser))).flat();
  expect(statuses.filter((status) => status !== "429")).toEqual(times(10, () => "401"));
});
