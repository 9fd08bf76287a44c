import { expect } from "@jest/globals";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { gunzipSync } from "node:zlib";
import { WebSocket } from "ws";
import { hashOf } from "../../src/hub/keys/tokens.js";
import { eventually } from "./eventually.js";
import { KEY, sha, type TestHub } from "./test-hub.js";

export const ON_PUSH = "subscription OnPush { Push { id branch after { sha } } }";

export interface WireOptions {
  name?: string;
  version?: string;
  policy?: "durable" | "ephemeral";
  key?: string;
  subscriptions?: string[];
  /** False leaves events unacknowledged. */
  ack?: boolean;
  /** Makes it take goals. */
  slots?: number;
  /** For its first heartbeat. */
  tokens?: string[];
  /** More fields of the registration. */
  extra?: object;
}

export function register(hub: { url: string }, options: WireOptions = {}) {
  const {
    name = "sdm",
    version = "1.0.0",
    policy = "durable",
    key = KEY,
    subscriptions = [ON_PUSH],
  } = options;
  return fetch(`${hub.url}/registration`, {
    method: "POST",
    headers: { authorization: `Bearer ${key}`, "content-type": "application/json" },
    body: JSON.stringify({
      name,
      version,
      policy: { name: policy },
      team_ids: ["local"],
      events: subscriptions.map((subscription) => ({ subscription, plans: subscription === ON_PUSH })),
      instance: randomUUID(),
      goals: { subscription: "subscription Run { SdmGoal { id uniqueName sha } }" },
      ...options.extra,
    }),
  });
}

/** Keeps an attempt running, however slow the test is. A heartbeat gives the lease its usual term again. */
export const holdLease = ({ store }: TestHub, token: string) =>
  store.write(({ db }) =>
    db
      .updateTable("attempt")
      .set({ leaseUntil: Date.now() + 3_600_000 })
      .where("id", "=", hashOf(token))
      .where("leaseUntil", "is not", null)
      .execute(),
  );

/** A machine that is only the protocol, so that a test decides each frame. */
export async function wireMachine(hub: TestHub, options: WireOptions = {}) {
  const { name = "sdm", version = "1.0.0", ack = true, slots } = options;
  const instance = randomUUID();
  const extra = { instance, ...options.extra };
  const answer = await register(hub, { ...options, extra });
  expect(answer.status).toBe(200);
  const { url } = JSON.parse(await answer.text());
  // A mask of zeros is skipped at both ends. Any other takes seconds for a few megabytes, as tests run unoptimised.
  const socket = new WebSocket(url, { generateMask: (mask) => void mask.fill(0) });
  const frames: ReturnType<typeof JSON.parse>[] = [];
  const send = (frame: object) => socket.send(JSON.stringify(frame));
  const acknowledge = (event, code = 0, reason?: string) =>
    send({ correlation_id: event.extensions.correlation_id, status: { code, reason } });
  socket.on("message", (data: Buffer, isBinary) => {
    const frame = JSON.parse((isBinary ? gunzipSync(data) : data).toString());
    frames.push({ ...frame, isBinary });
    if (ack && frame.data) acknowledge(frame);
  });
  const closed = new Promise<number>((resolve) => socket.once("close", resolve));
  await once(socket, "open");

  const heartbeat = (tokens: string[] = [], draining = false) =>
    send({ heartbeat: { slots, tokens, draining } });
  if (slots !== undefined) heartbeat(options.tokens);
  const all = (kind: string) => frames.filter((frame) => kind in frame);
  const count = (kind: string, length: number) =>
    eventually(() => {
      expect(all(kind)).toHaveLength(length);
      return all(kind);
    });
  const session = hub.store.db.selectFrom("session").select("id").where("instance", "=", extra.instance);
  const gone = () =>
    eventually(async () => expect(await session.where("hubId", "is not", null).execute()).toEqual([]));
  let calls = 0;

  /** Gives the reason if the hub refuses. */
  async function call(body: object): Promise<string | undefined> {
    const id = ++calls;
    send({ id, call: body });
    return eventually(() => all("reply").find(({ reply }) => reply.id === id).reply.refused);
  }

  return {
    url,
    socket,
    closed,
    send,
    all,
    call,
    heartbeat,
    acknowledge,
    /** Waits until it has had exactly this many. */
    events: (length: number) => count("data", length),
    branches: () => all("data").map(({ data }) => data.Push[0].branch),
    /** Waits for the assignment of this goal's attempt, and gives its token. Its lease needs no heartbeat. */
    async assigned(goal: string, attempt = 1): Promise<string> {
      const token = await eventually(
        () =>
          all("assign").findLast(
            ({ assign }) => assign.data.SdmGoal[0].uniqueName === goal && assign.attempt === attempt,
          ).assign.token,
      );
      await holdLease(hub, token);
      return token;
    },
    finish: (token: string, state = "success", more = {}) =>
      call({ kind: "end", token, end: { kind: "finished", state, ...more } }),
    log: (token: string, offset: number, data: string | Buffer) =>
      call({ kind: "log", token, offset, data: Buffer.from(data).toString("base64") }),
    async leave() {
      socket.close(1000);
      await gone();
    },
    async cut() {
      socket.terminate();
      await gone();
    },
    /** The same process on a new socket. */
    reconnect: (more: WireOptions = {}, to = hub) =>
      wireMachine(to, { ...options, ...more, extra: { ...extra, reconnect: true } }),

    /** Stores a plan for the latest push of this commit. */
    async plan(goals: object[], input: { sha?: string; replan?: number; error?: string } = {}) {
      const commit = input.sha ?? sha("a");
      const { Push } = await hub.graphql("query ($sha: String) { Push(sha: $sha) { id } }", { sha: commit });
      const { createGoalSet } = await hub.graphql(
        "mutation ($input: GoalSetInput!) { createGoalSet(input: $input) { id goals { id uniqueName } } }",
        {
          input: {
            ...{ registration: name, version, triggerType: "push", triggerId: Push[0].id, sha: commit },
            ...{ name: "Goals", rules: [], ...input },
            goals: goals.map((goal) => ({ name: "A goal", ...goal })),
          },
        },
        options.key,
      );
      const current = async () => {
        const query = "query ($id: ID) { SdmGoal(goalSetId: [$id]) { uniqueName state description } }";
        return (await hub.graphql(query, { id: createGoalSet.id })).SdmGoal;
      };
      const byName = (list, field: string) =>
        Object.fromEntries(list.map((goal) => [goal.uniqueName, goal[field]]));
      return {
        id: createGoalSet.id as string,
        ids: byName(createGoalSet.goals, "id"),
        states: async () => byName(await current(), "state"),
        descriptions: async () => byName(await current(), "description"),
      };
    },
  };
}
