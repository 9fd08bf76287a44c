import { expect, test } from "@jest/globals";
import fc from "fast-check";
import {
  buildClientSchema,
  getIntrospectionQuery,
  getNamedType,
  isLeafType,
  isRequiredArgument,
} from "graphql";
import { gzipSync } from "node:zlib";
import { eventually } from "../helpers/eventually.js";
import { KEY, sha, testHub, type TestHub } from "../helpers/test-hub.js";
import { issueBody, pullRequestBody, pushBody, repositoryBody } from "../helpers/webhooks.js";
import { ON_PUSH, wireMachine } from "../helpers/wire-machine.js";

// Each test breaks fields of sound input. The hub may take it or refuse it, but must not fail over it.
// Set TEST_SEED and TEST_RUNS for a longer search.

const seed = Number(process.env.TEST_SEED ?? 2866);
const RUNS = Number(process.env.TEST_RUNS ?? 15);

const LONG = Array.from({ length: 100 }, (_, n) => sha(n)).join("");
const texts = ["", " ", "..", "\0", "\ud800", "__proto__", "constructor", "(", "{}", "null", LONG];
const numbers = [-1, 0, 0.5, 2 ** 31, 2 ** 53 - 1, 1e21, -1e300];
const junk = fc.oneof(
  fc.constantFrom(undefined, null, true, [], {}, [null], ...texts, ...numbers),
  fc.jsonValue({ maxDepth: 1 }),
);

const fieldsOf = (holder) =>
  typeof holder === "object" && holder !== null
    ? Object.keys(holder).flatMap((key) => [[holder, key], ...fieldsOf(holder[key])])
    : [];

/** Mostly keeps a field's type, which gets past the schema and to the code behind it. */
const broken = (sound: object) =>
  fc
    .array(fc.tuple(fc.noBias(fc.nat()), fc.noBias(fc.nat()), junk), { minLength: 1, maxLength: 2 })
    .map((breaks) => {
      const copy = JSON.parse(JSON.stringify(sound));
      const fields = fieldsOf(copy);
      for (const [place, choice, any] of breaks) {
        const [holder, key] = fields[place % fields.length];
        const alike = { string: texts, number: numbers }[typeof holder[key]];
        holder[key] = alike && choice % 4 > 0 ? alike[choice % alike.length] : any;
      }
      return copy;
    });

/** `send` gives whether the hub took the input. */
async function feed(hub: TestHub, sound: object, send: (input) => Promise<boolean>) {
  expect([sound, await send(sound)]).toEqual([sound, true]);
  const property = fc.asyncProperty(broken(sound), async (input) => {
    await send(input);
    expect(hub.logged.filter((line) => line.startsWith("error"))).toEqual([]);
  });
  await fc.assert(property, { seed, numRuns: RUNS, endOnFailure: true });
}

async function isTaken(answer: Response) {
  const text = await answer.text();
  if (answer.status >= 500 || text.includes('"code":"failed"')) throw new Error(`${answer.status} ${text}`);
  return answer.ok && !text.includes('"errors"');
}

function request(hub: TestHub, route: string, key: string, body: string | Buffer) {
  const [method, path] = route.split(" ");
  const type = Buffer.isBuffer(body) ? "application/octet-stream" : "application/json";
  return fetch(hub.url + path, {
    method,
    headers: { authorization: `Bearer ${key}`, "content-type": type },
    body,
  });
}

const poster =
  (hub: TestHub, path: string, key = KEY) =>
  async (body) =>
    isTaken(await request(hub, `POST ${path}`, key, JSON.stringify(body)));

const INGESTER = "type Scan @rootType { tool: String, found: Int }";
const parameter = { name: "to", pattern: ".*", default_value: "x", max_length: 9 };

test("signed webhooks are refused or correlated", async () => {
  const hub = await testHub();
  const repository = repositoryBody();
  const time = "2026-01-01T00:00:00Z";
  for (const [event, sound] of Object.entries({
    push: pushBody({ after: sha("a") }),
    issues: issueBody({ assignees: ["kim"] }),
    pull_request: pullRequestBody(),
    status: { repository, sha: sha("a"), state: "success", context: "scan", updated_at: time },
    release: { repository, action: "published", release: { id: 1, tag_name: "v1", name: "One", author: {} } },
    workflow_run: {
      repository,
      workflow_run: {
        id: 1,
        name: "CI",
        head_sha: sha("a"),
        status: "completed",
        run_number: 1,
        run_attempt: 1,
      },
    },
  })) {
    await feed(hub, sound, async (body) => isTaken(await hub.post({ event, body })));
  }
  await eventually(async () =>
    expect(
      await hub.store.db.selectFrom("inbox").select("id").where("problem", "is", null).execute(),
    ).toEqual([]),
  );
  expect(await hub.graphql("{ uncorrelatedWebhooks }")).toEqual({ uncorrelatedWebhooks: [] });
});

test("hooks, registrations, plans and sign-ins are refused or stored", async () => {
  const hub = await testHub();
  await hub.push({ after: sha("a") });
  const commit = { repo: "acme/shop", sha: sha("a") };
  const build = { ...commit, name: "CI", status: "passed", number: 1, id: "1", attempt: 1, branch: "main" };
  await feed(hub, build, poster(hub, "/hooks/build"));
  await feed(hub, { ...commit, name: "app", version: "1", digest: "d" }, poster(hub, "/hooks/artifact"));

  const machine = { name: "sdm", version: "1.0.0", team_ids: ["local"], policy: { name: "durable" } };
  for (const more of [
    {
      instance: "one",
      labels: ["gpu"],
      events: [{ subscription: ON_PUSH, plans: true }],
      ingesters: [INGESTER],
    },
    { commands: [{ name: "greet", intent: ["hi"], parameters: [parameter], timeout_ms: 1000 }] },
  ]) {
    await feed(hub, { ...machine, ...more }, poster(hub, "/registration"));
  }

  await wireMachine(hub);
  const goal = {
    uniqueName: "a",
    name: "A",
    environment: "e",
    retries: 1,
    retryDelayMs: 1,
    timeoutMs: 1,
    lock: "l",
  };
  const plan = { registration: "sdm", version: "1.0.0", name: "Goals", rules: [], goals: [goal] };
  const query = "mutation ($input: GoalSetInput!) { createGoalSet(input: $input) { id } }";
  let pushes = 0;
  await feed(hub, plan, async (given) => {
    const after = sha(++pushes);
    await hub.push({ ref: `refs/heads/b${pushes}`, after });
    const [{ id: triggerId }] = (await hub.graphql(`{ Push(sha: "${after}") { id } }`)).Push;
    const input = { ...given, triggerType: "push", triggerId, sha: after };
    return poster(hub, "/graphql")({ query, variables: { input } });
  });
  await feed(hub, { key: KEY }, poster(hub, "/session"));
});

test("odd arguments fail no query", async () => {
  const hub = await testHub();
  await hub.push({ after: sha("a") });
  const odd = { String: texts, ID: texts, Int: [-1, 0, 2 ** 31 - 1], Millis: numbers };
  const queries = Object.values(
    buildClientSchema(await hub.graphql(getIntrospectionQuery()))
      .getQueryType()
      .getFields(),
  );
  const asked = queries.flatMap(({ name, args, type }) =>
    args
      .filter((arg) => args.every((other) => other === arg || !isRequiredArgument(other)))
      .flatMap((arg) =>
        (odd[getNamedType(arg.type).name] ?? []).map((value) => ({
          query: `query ($value: ${arg.type}) { ${name}(${arg.name}: $value) ${isLeafType(getNamedType(type)) ? "" : "{ __typename }"} }`,
          variables: { value },
        })),
      ),
  );
  const property = fc.asyncProperty(
    fc.noBias(fc.constantFrom(...asked)),
    async (body) => void (await poster(hub, "/graphql")(body)),
  );
  const examples = asked
    .filter(({ query, variables }) => query.includes("_orderBy") && variables.value === "")
    .map((one) => [one]);
  await fc.assert(property, { seed, examples, numRuns: RUNS * 8, endOnFailure: true });
});

test("every call gets a reply, no frame costs a machine its socket, and archives are refused or stored", async () => {
  const hub = await testHub();
  await hub.push({ after: sha("a") });
  const machine = await wireMachine(hub, { slots: 1, extra: { ingesters: [INGESTER] } });
  await machine.plan([{ uniqueName: "build" }]);
  const token = await machine.assigned("build");
  let id = 0;
  const call = async (body) => {
    const reply = new Promise<{ refused?: string }>((resolve) => {
      const wanted = ++id;
      const listener = (data) => {
        const { reply } = JSON.parse(String(data));
        if (reply?.id !== wanted) return;
        machine.socket.off("message", listener);
        resolve(reply);
      };
      machine.socket.on("message", listener);
    });
    machine.send({ id, call: body });
    const closed = machine.closed.then(() => Promise.reject(new Error(hub.logged.join("\n"))));
    return (await Promise.race([reply, closed])).refused === undefined;
  };

  const archive = { kind: "cache", name: "npm", key: "k" };
  for (const path of ["/attempt/archives", "/attempt/archives/find"])
    await feed(hub, archive, poster(hub, path, token));
  // The hub never opens an archive, so it is no matter to it what the bytes are, or what they expand to.
  const bytes = gzipSync(Buffer.alloc(1_000_000));
  const begun = await request(hub, "POST /attempt/archives", token, JSON.stringify(archive));
  const upload = { id: (await begun.json()).id, number: 0, size: bytes.length };
  await feed(hub, upload, async ({ id, number, size }) => {
    const [path, part] = [id, number].map((word) =>
      encodeURIComponent(String(JSON.stringify(word)).replaceAll('"', "")),
    );
    await isTaken(await request(hub, `PUT /attempt/archives/${path}/parts/${part}`, token, bytes));
    return poster(hub, `/attempt/archives/${path}/finish`, token)({ size });
  });

  const destinations = [{ user_agent: "slack", slack: { channel: { name: "dev" }, thread_ts: "1" } }];
  const message = { destinations, id: "m", timestamp: 1, ttl: 1, correlation_id: "c.1" };
  const event = {
    content_type: "application/json",
    destinations: [{ user_agent: "ingester", ingester: { root_type: "Scan" } }],
  };
  const actions = [{ id: "a", command: "greet", parameters: [{ name: "to", value: "x" }] }];
  for (const sound of [
    { kind: "log", token, offset: 0, data: "aGk=" },
    {
      kind: "progress",
      token,
      progress: { phase: "p", data: "d", externalUrls: [{ url: "http://127.0.0.1" }] },
    },
    { kind: "status", correlation_id: "c.1", status: { code: 1, reason: "r" } },
    { kind: "message", message: { ...message, content_type: "text/plain", body: "Hello" } },
    {
      kind: "message",
      message: {
        ...message,
        content_type: "application/x-atomist-slack+json",
        body: '{"text":"Hi"}',
        actions,
      },
    },
    { kind: "message", message: { ...event, body: '{"found":1}' } },
    { kind: "end", token, end: { kind: "finished", state: "success", description: "Done" } },
  ]) {
    await feed(hub, sound, call);
  }
  const body = `{"found":${"[".repeat(20_000)}${"]".repeat(20_000)}}`;
  expect(await call({ kind: "message", message: { ...event, body } })).toBe(false);
  for (const sound of [
    { ping: 1 },
    { control: { name: "backoff", params: { millis: 1 } } },
    { heartbeat: { slots: 1, tokens: [token], draining: false, commands: ["c.1"] } },
  ]) {
    await feed(hub, sound, (frame) => {
      machine.send(frame);
      return call({ kind: "status", correlation_id: "", status: { code: 0 } });
    });
  }
});
