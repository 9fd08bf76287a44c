import { join } from "node:path";
import * as z from "zod";
import { watchRepo } from "../hub/pushes/watch.js";
import { assembleMachine } from "../machine/assemble.js";
import type { Configuration } from "../machine/config/configuration.js";
import { parseSettings } from "../machine/parse-settings.js";
import { offering } from "../machine/skills/offer.js";
import type { Plan } from "../machine/planning/plan-goals.js";
import type { Trigger } from "../machine/triggers/trigger.js";
import { FindTriggerDocument, LinkChannelDocument } from "../protocol/generated/cli.js";
import { builtInSkills } from "../skills/index.js";
import { TRANSFORM_TASK } from "../protocol/transform-report.js";
import { loadConfigFile } from "./config-file.js";
import { ScratchRepo, type Files } from "./scratch-repo.js";
import { testChat, type TestChat } from "./test-chat.js";
import { testEvents, type TestEvents } from "./test-events.js";
import { testRun, type TestRun } from "./test-run.js";
import { testSkills, type TestSkills } from "./test-skills.js";
import { startThrowaway, type Throwaway } from "./throwaway.js";

export interface TestMachineOptions {
  /** The repository's `owner/name`. Default `test/repo`. */
  repo?: string;
  /** Default `main`. */
  defaultBranch?: string;
  /** How many goals run at once. Default 4. */
  slots?: number;
  /** False plans goals but starts none, which is all that a test of rules needs. */
  runGoals?: boolean;
  /** Chat channels to link to the repository, which is where `addressChannels` posts. */
  channels?: readonly string[];
  /** Values by name, for the goals that declare them. */
  secrets?: Readonly<Record<string, string>>;
}

export interface TestPushOptions {
  /** Default: the default branch. A new branch starts from it. */
  branch?: string;
  message?: string;
  /** False resolves as soon as the goals are planned. */
  wait?: boolean;
}

/** A machine on a throwaway hub, with one git repository that is empty at first. */
export interface TestMachine extends TestEvents, TestChat, TestSkills, AsyncDisposable {
  /** The bare repository's folder. */
  readonly repoDir: string;
  /** Commits these changes, pushes them, and waits until the goals have come to rest. */
  push(files?: Files, options?: TestPushOptions): Promise<TestRun>;
  /** Tags the head of a branch. */
  tag(name: string, options?: Omit<TestPushOptions, "message">): Promise<TestRun>;
  /** The run for the head of a branch, such as a commit that an autofix pushed. */
  latest(options?: Omit<TestPushOptions, "message">): Promise<TestRun>;
  /** Stops running goals and deletes everything. `await using` does the same. */
  stop(): Promise<void>;
}

// Strict, because a test whose `runGoals` is misspelt would really deploy.
const settings = z.strictObject({
  repo: z
    .string()
    .regex(/^[^/]+\/[^/]+$/, 'must look like "owner/name"')
    .default("test/repo"),
  defaultBranch: z.string().default("main"),
  slots: z.int().min(1).default(4),
  runGoals: z.boolean().default(true),
  channels: z.array(z.string()).default([]),
  secrets: z.record(z.string(), z.string()).optional(),
});

/** Takes a configuration, or the path of a config file. */
export async function startTestMachine(
  configuration: Configuration | string,
  options: TestMachineOptions = {},
): Promise<TestMachine> {
  const {
    repo: slug,
    defaultBranch,
    slots,
    runGoals,
    channels,
    secrets,
  } = parseSettings(settings, options, "A test machine");
  const [owner = "", name = ""] = slug.split("/");

  const machine = await assembleMachine(
    typeof configuration === "string" ? await loadConfigFile(configuration) : configuration,
  );
  const sdm = await startThrowaway(offering(machine, builtInSkills), {
    slots,
    local: { shapePlan: runGoals ? undefined : heldBack, canPush: true },
    secrets,
  });
  const stop = async (): Promise<void> => sdm[Symbol.asyncDispose]();
  try {
    const repo = await ScratchRepo.open(join(sdm.dir, "repo.git"), join(sdm.dir, "clone"), defaultBranch);
    const row = await watchRepo(sdm.hub, { url: repo.remote, owner, name });
    for (const channel of channels) await sdm.graph.request(LinkChannelDocument, { channel, repo: slug });
    return {
      ...actionsOn(sdm, repo, runGoals),
      ...testEvents(sdm, repo, row),
      ...testChat(sdm),
      ...testSkills(sdm),
      repoDir: repo.remote,
      stop,
      [Symbol.asyncDispose]: stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** No machine has this label. A transform's goals still run, or its command would never end. */
function heldBack(plan: Plan, { task }: Trigger): Plan {
  if (task?.kind === TRANSFORM_TASK) return plan;
  return { ...plan, goals: plan.goals.map((goal) => ({ ...goal, labels: ["runGoals"] })) };
}

function actionsOn(
  sdm: Throwaway,
  repo: ScratchRepo,
  runGoals: boolean,
): Pick<TestMachine, "push" | "tag" | "latest"> {
  const runOf = async (type: "Push" | "Tag", name: string, sha: string, wait = true): Promise<TestRun> => {
    const trigger = await sdm.until(
      async () => (await sdm.graph.request(FindTriggerDocument, { sha, name }))[type][0],
    );
    const run = await testRun(sdm, trigger.id, sha);
    return wait && runGoals ? run.settled() : run;
  };

  return {
    async push(files = {}, { branch = repo.defaultBranch, message = "Change files", wait } = {}) {
      const sha = await repo.commit(files, { branch, message });
      await repo.push(branch);
      return runOf("Push", branch, sha, wait);
    },
    async tag(name, { branch = repo.defaultBranch, wait } = {}) {
      const sha = await repo.pushedHeadOf(branch);
      await repo.tag(name, sha);
      return runOf("Tag", name, sha, wait);
    },
    latest: async ({ branch = repo.defaultBranch, wait } = {}) =>
      runOf("Push", branch, await repo.pushedHeadOf(branch), wait),
  };
}
