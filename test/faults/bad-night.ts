import { randomUUID } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import { batchesOf } from "../../src/hub/store/columns.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { SECRET } from "../helpers/sdm-process.js";
import { signedWebhook } from "../helpers/webhooks.js";
import { check, type Evidence } from "./check.js";
import { startCluster, type Cluster } from "./cluster.js";
import { scheduleFaults, seeded, type Fault, type Size } from "./schedule.js";
import { makeConfigs, makePushes, SAFE_TO_REPEAT } from "./workload.js";

const MAX_UNANSWERED = 20;
const GOAL_SETS = `query ($shas: [String]) {
  SdmGoalSet(sha: $shas, _first: 1000) { sha registration goals { id uniqueName state description } }
}`;

interface Database {
  url: string;
  restart(): Promise<void>;
}

/** Sends a webhook until it gets 202, so some arrive twice. */
async function deliver({ balancer }: Cluster, body: object, timeoutMs: number) {
  const request = signedWebhook({ event: "push", secret: SECRET, body, delivery: randomUUID() });
  await eventually(async () => {
    const signal = AbortSignal.timeout(10_000);
    const answer = await fetch(`${balancer.url}/webhooks/github`, {
      method: "POST",
      signal,
      ...request,
    }).catch(() => undefined);
    await answer?.body?.cancel();
    if (answer?.status === 202) return;
    await pause(500);
    throw new Error(`A webhook got ${answer?.status ?? "no answer"}.`);
  }, timeoutMs);
}

/** Does what the docs ask of an operator: unlocks for a lost holder, once that cannot still be about to run. */
async function unlockLost({ graphql, machines }: Cluster) {
  const { Lock } = await graphql("{ Lock { name lost } }");
  for (const { name } of Lock.filter(({ lost }) => lost)) {
    if (machines.some(({ thawedAt }) => thawedAt > Date.now() - 10_000)) return;
    await graphql("mutation ($name: String!) { releaseLock(name: $name) }", { name });
  }
}

/**
 * Pushes to a cluster while the seed's faults strike it: two hubs on this database, or one on SQLite.
 * The seed fixes the pushes and the faults, but not how processes interleave.
 */
export async function badNight(seed: string, size: Size, database?: Database) {
  const random = seeded(seed);
  const { repos, pushes } = makePushes(random, size.pushes);
  const faults = scheduleFaults(random, size, database !== undefined);
  const { configs, marks } = makeConfigs();
  const github = await fakeGitHub({ repos });
  const cluster = await startCluster({
    hubs: database ? 2 : 1,
    configs: [configs.delivery, configs.delivery, configs.security],
    env: { ...github.env, SDM_DATABASE_URL: database?.url },
  });
  const { hubs, machines, balancer, graphql } = cluster;
  const operator = setInterval(() => void unlockLost(cluster).catch(() => undefined), 2_000).unref();

  let restarted = Promise.resolve();
  const strike = async ({ kind, target, freezeMs }: Fault) => {
    const [hub, machine] = [hubs[target % hubs.length], machines[target % machines.length]];
    const effects: Record<Fault["kind"], () => unknown> = {
      "kill machine": () => machine.restart("SIGKILL"),
      "kill hub": () => hub.restart("SIGKILL"),
      "stop hub": () => hub.restart("SIGTERM"),
      "freeze machine": () => machine.freezeUntil(() => pause(freezeMs)),
      "freeze hub": () => hub.freezeUntil(() => pause(freezeMs)),
      "cut sockets": () => balancer.cut(),
      "restart database": () => (restarted = restarted.then(() => database?.restart())),
      "forge 500": () => github.failNext({ status: 500 }, 10),
      "forge 429": () => github.failNext({ status: 429, headers: { "retry-after": "2" } }, 2),
    };
    await effects[kind]();
  };

  const acknowledged: string[] = [];
  const gather = async (): Promise<Evidence> => {
    const goalSets = [];
    for (const shas of batchesOf(acknowledged, 100))
      goalSets.push(...(await graphql(GOAL_SETS, { shas })).SdmGoalSet);
    const registrations = Object.keys(configs);
    const { statuses } = github;
    return { registrations, safeToRepeat: SAFE_TO_REPEAT, acknowledged, goalSets, marks: marks(), statuses };
  };

  return {
    ...cluster,
    faults,
    gather,

    async run() {
      const underWay: Promise<unknown>[] = [];
      const problems: unknown[] = [];
      const begin = (work: Promise<unknown>) => underWay.push(work.catch((error) => problems.push(error)));
      for (const [index, { sha, body, moveRef }] of pushes.entries()) {
        while (index - acknowledged.length >= MAX_UNANSWERED && problems.length === 0) await pause(50);
        if (problems.length > 0) break;
        moveRef();
        begin(deliver(cluster, body, size.settleMs).then(() => acknowledged.push(sha)));
        // As a second webhook on the repository would.
        if (random(20) === 0) begin(deliver(cluster, body, size.settleMs));
        for (const fault of faults) if (fault.atPush === index) begin(strike(fault));
        await pause(size.pushGapMs);
      }
      await Promise.all(underWay);
      if (problems.length > 0) throw problems[0];
    },

    /** Waits until nothing is broken that time can mend, or until nothing has mended for `settleMs`. */
    async settle(): Promise<Evidence> {
      let fewest = Infinity;
      for (let deadline = Date.now() + size.settleMs; Date.now() < deadline;) {
        const evidence = await gather().catch(() => undefined);
        const pending = (evidence ? check(evidence) : [{ promise: "settled" }]).filter(({ promise }) =>
          ["one goal set", "settled", "shown"].includes(promise),
        );
        if (evidence && pending.length === 0) return evidence;
        if (evidence && pending.length < fewest)
          [fewest, deadline] = [pending.length, Date.now() + size.settleMs];
        await pause(500 + 5 * Math.min(size.pushes, 10 * pending.length));
      }
      return gather();
    },

    async [Symbol.asyncDispose]() {
      clearInterval(operator);
      await cluster[Symbol.asyncDispose]();
      await github.close();
    },
  };
}
