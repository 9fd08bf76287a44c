import { expect, test } from "@jest/globals";
import {
  buildClientSchema,
  getIntrospectionQuery,
  getNamedType,
  isLeafType,
  isObjectType,
  isRequiredArgument,
} from "graphql";
import { subscribe } from "node:diagnostics_channel";
import { once } from "node:events";
import { WebSocket } from "ws";
import { machineFrames } from "../../src/protocol/frames.js";
import { eventually } from "../helpers/eventually.js";
import { KEY, SECRET, sha, testHub } from "../helpers/test-hub.js";
import { holdLease, wireMachine } from "../helpers/wire-machine.js";
import * as table from "./access-table.js";

/** What the last hub to start serves. */
let served;
subscribe("fastify.initialization", ({ fastify }) => {
  const routes = [];
  served = { routes, server: fastify.server };
  fastify.addHook(
    "onRoute",
    ({ method, url }) => void routes.push(...[method].flat().map((one) => `${one} ${url}`)),
  );
});

const PEOPLE = ["viewer", "operator", "ci", "admin"];
const KEYS = [...PEOPLE, "machine", "stranger"];
const browser = (role: string) => `${role}'s browser`;
/** It can have the admin's cookie sent, but can neither read the answer nor know the token. */
const OTHER_SITE = "another site";

async function setUp() {
  const hub = await testHub({ env: { SDM_ENCRYPTION_KEY: "a made-up encryption key" } });
  const keys: Record<string, string> = { admin: KEY };
  for (const role of ["viewer", "operator", "ci"]) keys[role] = await hub.createKey(role, role);
  keys.machine = await hub.createKey("machine", "machine", ["sdm"]);
  keys.stranger = await hub.createKey("stranger", "machine", ["other"]);
  keys.revoked = await hub.createKey("revoked", "admin");

  await hub.push({ after: sha("a") });
  const extra = { ingesters: ["type Scan @rootType { found: Int }"] };
  const machine = await wireMachine(hub, { key: keys.machine, slots: 1, ack: false, extra });
  const set = await machine.plan([
    { uniqueName: "running", lock: "one" },
    { uniqueName: "waiting", after: ["running"] },
  ]);
  const token = await machine.assigned("running");

  const callers: Record<string, Record<string, string>> = { nobody: {} };
  for (const [name, key] of Object.entries({ ...keys, goal: token, guesser: "guess" })) {
    callers[name] = { authorization: `Bearer ${key}` };
  }
  const send = (route: string, headers: object, body: object = {}) => {
    const [method, path] = route.split(" ");
    if (method === "GET") return fetch(hub.url + path, { headers: { ...headers } });
    return fetch(hub.url + path, {
      method,
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify(body),
    });
  };
  for (const role of [...PEOPLE, "revoked"]) {
    const answer = await send("POST /session", {}, { key: keys[role] });
    const [cookie] = answer.headers.get("set-cookie").split(";");
    callers[browser(role)] = { cookie, "x-csrf-token": (await answer.json()).session.csrfToken };
  }
  // Before the admin's own, whose session ends when signing out is tried.
  const everyCaller = { [OTHER_SITE]: { cookie: callers[browser("admin")].cookie }, ...callers };
  await hub.graphql('mutation { revokeApiKey(name: "revoked") { id } }');

  async function expectAdmitted(
    line: string,
    rule: string | string[],
    isAdmitted: (headers) => Promise<boolean>,
  ) {
    const admitted = [];
    for (const [name, headers] of Object.entries(everyCaller))
      if (await isAdmitted(headers)) admitted.push(name);
    const roles = [...rule, "admin"];
    const expected = Array.isArray(rule)
      ? [
          ...roles,
          ...PEOPLE.filter((role) => roles.includes(role)).map(browser),
          ...(line.startsWith("GET") ? [OTHER_SITE] : []),
        ]
      : {
          [table.OPEN]: Object.keys(everyCaller),
          [table.PERSONAL_KEY]: PEOPLE,
          [table.SESSION]: PEOPLE.map(browser),
          [table.GOAL]: ["goal"],
          [table.SKILL_RUN]: [],
          [table.PROOF]: [],
        }[rule];
    expect([line, admitted.sort()]).toEqual([line, expected.sort()]);
  }
  return { hub, keys, machine, set, token, send, expectAdmitted };
}

test("every route and socket lets in only those whom the table names", async () => {
  const { hub, set, send, expectAdmitted } = await setUp();
  // Fastify gives each GET route a HEAD twin, with the same hooks.
  expect(served.routes.filter((route) => !route.startsWith("HEAD")).sort()).toEqual(
    Object.keys(table.routes).sort(),
  );
  expect(served.server.listenerCount("upgrade")).toBe(Object.keys(table.sockets).length);

  for (const [path, rule] of Object.entries(table.sockets)) {
    await expectAdmitted(path, rule, async (headers) => {
      const socket = new WebSocket(hub.url + path, headers["x-csrf-token"] ?? [], { headers });
      const refusal = await once(socket, "open").then(() => socket.close(), String);
      if (refusal) expect(refusal).toContain("401");
      return !refusal;
    });
  }

  const signOut = "DELETE /session";
  const lines = { "GET /no-such-route": table.routes[signOut], ...table.routes };
  for (const line of [...Object.keys(lines).filter((other) => other !== signOut), signOut]) {
    const route = line
      .replace("webhooks/:id", "webhooks/github")
      .replace(":workspace", "local")
      .replace("*", "approve")
      .replace(":id", set.ids.running);
    const { roles = lines[line], body = route === "POST /session" ? { link: "guess" } : {} } = lines[line];
    await expectAdmitted(line, roles, async (headers) => {
      const answer = await send(route, headers, body);
      await answer.arrayBuffer();
      expect([line, answer.status < 500]).toEqual([line, true]);
      return ![401, 403].includes(answer.status);
    });
  }
});

/** Every field that needs no argument, to this depth. */
function everythingOf(field, depth: number): string {
  const type = getNamedType(field.type);
  if (isLeafType(type)) return field.name;
  if (!isObjectType(type) || depth === 0) return `${field.name} { __typename }`;
  const inner = Object.values(type.getFields()).filter(({ args }) => !args.some(isRequiredArgument));
  return `${field.name} { ${inner.map((one) => everythingOf(one, depth - 1)).join(" ")} }`;
}

test("every mutation and query lets in only those whom the table names, and none shows a credential", async () => {
  const { hub, keys, set, token, send, expectAdmitted } = await setUp();
  const schema = buildClientSchema(await hub.graphql(getIntrospectionQuery()));
  const queries = schema.getQueryType().getFields();
  const mutations = table.mutations(`id: "${set.ids.waiting}"`, set.id);
  const namesIn = (lines: object) => Object.keys(lines).map((line) => /\w+/.exec(line)[0]);
  expect(namesIn(mutations).sort()).toEqual(Object.keys(schema.getMutationType().getFields()).sort());
  expect([...namesIn(table.privateQueries), ...table.openQueries].sort()).toEqual(
    Object.keys(queries).sort(),
  );

  const value = "a made-up secret";
  await hub.graphql(`mutation { setSecret(name: "TOKEN", value: "${value}") { name } }`);
  const askable = Object.values(queries).filter(({ args }) => !args.some(isRequiredArgument));
  for (const field of askable) {
    const shown = await (
      await send(
        "POST /graphql",
        { authorization: `Bearer ${KEY}` },
        { query: `{ ${everythingOf(field, 2)} }` },
      )
    ).text();
    const leaked = [token, value, SECRET, ...Object.values(keys)].filter((secret) => shown.includes(secret));
    expect([field.name, JSON.parse(shown).errors, leaked]).toEqual([field.name, undefined, []]);
  }

  const open = askable
    .filter(({ name }) => table.openQueries.includes(name))
    .map((field) => everythingOf(field, 0));
  for (const [operation, lines] of [
    ["query", { ...table.privateQueries, [open.join(" ")]: KEYS.filter((role) => role !== "admin") }],
    ["mutation", mutations],
  ]) {
    for (const [line, roles] of Object.entries(lines)) {
      await expectAdmitted(line, roles, async (headers) => {
        const answer = await send("POST /graphql", headers, { query: `${operation} { ${line} }` });
        const { errors = [] } = await answer.json();
        if ([401, 403].includes(answer.status)) return false;
        expect([line, answer.status]).toEqual([line, 200]);
        return !errors.some(({ extensions }) => extensions.code === "forbidden");
      });
    }
  }
}, 120_000);

test("no frame changes what is another machine's", async () => {
  const { hub, keys, machine, set, token } = await setUp();
  const callKinds = machineFrames.call.shape.call.options.map(({ shape }) => `call ${shape.kind.value}`);
  const kinds = [...Object.keys(machineFrames).filter((kind) => kind !== "call"), ...callKinds];
  expect(kinds.sort()).toEqual(Object.keys(table.frames).sort());

  for (const name of ["b", "c"]) await hub.push({ ref: `refs/heads/${name}`, after: sha(name) });
  const [first, second] = await machine.events(2);
  const statusOf = (event) => ({ correlation_id: event.extensions.correlation_id, status: { code: 0 } });
  const destinations = [{ user_agent: "slack", slack: { channel: { name: "dev" } } }];
  const message = (body: string) => ({ content_type: "text/plain", destinations, id: "news", body });
  await machine.call({ kind: "message", message: message("First") });
  const { db } = hub.store;

  const samples = {
    ping: { ping: 1 },
    pong: { pong: 1 },
    control: { control: { name: "backoff", params: { millis: 1 } } },
    heartbeat: { heartbeat: { slots: 1, tokens: [token], draining: false } },
    status: statusOf(first),
    content_type: message("Second"),
    "call status": { kind: "status", ...statusOf(second) },
    "call message": { kind: "message", message: message("Third") },
    "call log": { kind: "log", token, offset: 0, data: "aGk=" },
    "call progress": { kind: "progress", token, progress: { description: "Halfway" } },
    "call end": { kind: "end", token, end: { kind: "finished", state: "success" } },
  };
  const looks = {
    nothing: async () => (await set.states()).running,
    session: () => db.selectFrom("session").select("pausedUntil").where("slots", "=", 1).execute(),
    lease: () => db.selectFrom("attempt").select("leaseUntil").execute(),
    log: () => db.selectFrom("attempt").select("logBytes").execute(),
    deliveries: () => db.selectFrom("delivery").select("id").orderBy("id").execute(),
    message: () => db.selectFrom("chatMessage").select("body").orderBy("id").executeTakeFirst(),
    goal: async () => [await set.states(), await set.descriptions()],
  };
  for (const [kind, subject] of Object.entries(table.frames)) {
    const frame = kind.startsWith("call") ? { id: 1000, call: samples[kind] } : samples[kind];
    await holdLease(hub, token);
    const before = await looks[subject]();
    for (const key of [keys.stranger, keys.admin]) {
      const other = await wireMachine(hub, { key, name: "other", subscriptions: [] });
      other.send(frame);
      // The hub handles a socket's frames before its closing.
      await other.leave();
      expect([kind, await looks[subject]()]).toEqual([kind, before]);
    }
    machine.send(frame);
    if (subject !== "nothing")
      await eventually(async () => expect([kind, await looks[subject]()]).not.toEqual([kind, before]));
  }
});
