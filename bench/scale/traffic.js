// Machines that are only the protocol, and the pushes, plans and queries that keep them busy.
import { createHmac, randomBytes, randomInt, randomUUID } from "node:crypto";
import { once } from "node:events";
import { WebSocket } from "ws";
import { SECRET, template } from "../hub/load.js";
import { KEY, median, until } from "../measure.js";

const SLOTS = 4;
const HEARTBEAT_MS = 5_000;
const AT_ONCE = 8;
const ACTIVITY = `{ Activity(first: 50) {
  state repo { owner name } commit { sha message } author { login }
  latestGoalSets { goals { name state attempts { startedAt endedAt } } }
} }`;
const authorization = `Bearer ${KEY}`;

async function post(url, headers, body) {
  const answer = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body,
  });
  if (!answer.ok) throw new Error(`${url} answered ${answer.status}: ${await answer.text()}`);
  return answer.text();
}

async function eachAtOnce(items, work) {
  const left = items.values();
  await Promise.all(
    Array.from({ length: AT_ONCE }, async () => {
      for (const item of left) await work(item);
    }),
  );
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** It acknowledges each push, and ends each goal at once. Returns what disconnects it. */
async function connectMachine(hub, seen) {
  const registration = {
    ...{
      name: "bench",
      version: "1",
      policy: { name: "durable" },
      team_ids: ["local"],
      instance: randomUUID(),
    },
    events: [
      { subscription: "subscription P { Push { id after { sha } repo { owner name } } }", plans: true },
    ],
    goals: { subscription: "subscription G { SdmGoal { id uniqueName set { push { branch } } } }" },
  };
  const { url } = JSON.parse(
    await post(`${hub.url}/registration`, { authorization }, JSON.stringify(registration)),
  );
  const socket = new WebSocket(url);
  const send = (frame) => socket.send(JSON.stringify(frame));
  const held = new Map();
  let calls = 0;
  socket.on("message", (text) => {
    const { data, extensions, assign, reply } = JSON.parse(text);
    if (data) {
      seen.pushes.push(data.Push[0]);
      send({ correlation_id: extensions.correlation_id, status: { code: 0 } });
    } else if (assign) {
      held.set(++calls, assign.token);
      send({
        id: calls,
        call: { kind: "end", token: assign.token, end: { kind: "finished", state: "success" } },
      });
    } else if (reply && held.delete(reply.id) && !reply.refused) seen.ended++;
  });
  await once(socket, "open");
  const beat = () => send({ heartbeat: { slots: SLOTS, tokens: [...held.values()], draining: false } });
  const timer = setInterval(beat, HEARTBEAT_MS);
  beat();
  return () => (clearInterval(timer), socket.close(1000), once(socket, "close"));
}

/** Starts a hub on the store, with its machines. Each measurement is in milliseconds. */
export async function startTraffic({ size, heads, startHub }) {
  const hub = await startHub();
  const seen = { pushes: [], ended: 0 };
  const leaving = [];
  await eachAtOnce(Array.from({ length: size.machines }), async () =>
    leaving.push(await connectMachine(hub, seen)),
  );
  const scrape = async () => (await fetch(`${hub.url}/metrics`, { headers: { authorization } })).text();
  await until(
    async () => (await scrape()).includes(`sdm_slots{machine="bench"} ${SLOTS * size.machines}\n`),
    "machines",
  );

  function push(index) {
    const before = heads[index];
    heads[index] = randomBytes(20).toString("hex");
    const body = template(index + 1)
      .replace("BEFORE", before)
      .replaceAll("AFTER", heads[index]);
    const signature = `sha256=${createHmac("sha256", SECRET).update(body).digest("hex")}`;
    const headers = {
      "x-github-event": "push",
      "x-github-delivery": randomUUID(),
      "x-hub-signature-256": signature,
    };
    return post(`${hub.url}/webhooks/github`, headers, body);
  }

  const plan = ({ id, after }) =>
    hub.graphql(`mutation { createGoalSet(input: {
      registration: "bench", version: "1", triggerType: push, triggerId: "${id}", sha: "${after.sha}",
      name: "all", rules: [], goals: [{ uniqueName: "test", name: "test" }]
    }) { id } }`);

  async function medianOf(work) {
    const times = [];
    while (times.length < 21) times.push(await timed(work));
    return median(times);
  }

  return {
    hub,
    /** Pushes to this many repositories, and runs a goal for each. */
    async cycle(count) {
      const repos = new Set();
      while (repos.size < count) repos.add(randomInt(size.repos));
      Object.assign(seen, { pushes: [], ended: 0 });
      const intake = await timed(async () => {
        await eachAtOnce([...repos], push);
        await until(() => seen.pushes.length >= count, "the events");
      });
      const dispatch = await timed(async () => {
        await eachAtOnce(seen.pushes, plan);
        await until(() => seen.ended >= count, "the goals");
      });
      const activity = await medianOf(() => hub.graphql(ACTIVITY));
      return {
        intake: intake / count,
        dispatch: dispatch / count,
        activity,
        metrics: await medianOf(scrape),
      };
    },
    memoryMb: async () => /^process_resident_memory_bytes (\d+)/m.exec(await scrape())[1] / 2 ** 20,
    async stop() {
      await Promise.all(leaving.map((leave) => leave()));
      await hub.stop();
    },
  };
}
