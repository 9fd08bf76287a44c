import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { tailOfGoalLog } from "../../client/goal-log.js";
import { createGraphClient, type GraphClientOptions } from "../../client/graph-client.js";
import {
  ChangedGoalsDocument,
  FindSetsDocument,
  WatchRepoDocument,
  type ChangedGoalsQuery,
} from "../../protocol/generated/cli.js";
import { messageOf } from "../../support/errors.js";
import type { Logger } from "../../support/logger.js";
import { ScratchRepo } from "../../testing/scratch-repo.js";
import { packageRoot } from "../../support/package-root.js";
import { DEFAULT_CONFIG } from "../commands/options.js";
import { goalCells, setLines, slugOf } from "../print/goals.js";
import { colors, plain, print, shellWord } from "../print/output.js";
import type { ServedHub } from "../serve/run-hub.js";
import { demoRepositories } from "./repositories.js";

const POLL_MS = 200;
const TAIL_LINES = 40;

/** The folder's own config if there is one, and else the one that ships with the package. */
export const configFile = (): string =>
  existsSync(DEFAULT_CONFIG) ? DEFAULT_CONFIG : join(packageRoot, DEFAULT_CONFIG);

/** Pushes to a few new repositories, and from then on tells of every goal that starts or ends. */
export async function startDemo(
  { hub, apiKey }: ServedHub,
  dataDir: string,
  logger: Logger,
): Promise<AsyncDisposable> {
  const address = { hubUrl: hub.url, apiKey };
  const graph = createGraphClient(address);
  const dir = join(dataDir, "demo");
  const narrate = narrator(address);

  const pushed: string[] = [];
  for (const [name, { files, message }] of Object.entries(demoRepositories)) {
    const repo = await ScratchRepo.open(join(dir, "remotes", `${name}.git`), join(dir, name));
    await graph.request(WatchRepoDocument, { url: repo.remote, owner: "demo", name });
    if (await repo.headOf("main")) continue;
    pushed.push(await repo.commit(files, { branch: "main", message }));
    await repo.push("main");
  }
  print(
    "",
    pushed.length > 0
      ? `Pushed to ${pushed.length} new git repositories in ${dir}.`
      : `The demo's repositories are in ${dir}.`,
    "",
  );

  let summedUp = false;
  const sumUpOnceDone = async (): Promise<void> => {
    const { SdmGoalSet: sets } = await graph.request(FindSetsDocument, {
      sha: pushed.length > 0 ? pushed : undefined,
      first: 3,
    });
    const moving = sets.some(({ goals }) =>
      goals.some(({ state }) => state === "requested" || state === "in_process"),
    );
    if (sets.length < pushed.length || moving) return;
    summedUp = true;
    await narrate();
    print(...sets.reverse().flatMap((set) => ["", ...setLines(set)]), "", ...nextSteps(dir), "");
  };

  let timer: NodeJS.Timeout | undefined;
  let round: Promise<unknown> = Promise.resolve();
  const poll = (): void => {
    round = narrate()
      .then(() => (summedUp ? undefined : sumUpOnceDone()))
      .catch((error: unknown) => logger.debug(`The demo could not read goals: ${messageOf(error)}`))
      .finally(() => (timer = setTimeout(poll, POLL_MS)));
  };
  poll();
  return {
    async [Symbol.asyncDispose]() {
      await round;
      clearTimeout(timer);
    },
  };
}

/** Returns a function that prints what has happened since it was last called. */
function narrator(address: GraphClientOptions): () => Promise<void> {
  const graph = createGraphClient(address);
  let since = Date.now();
  let told = new Map<string, string>();
  const tell = async (goal: ChangedGoalsQuery["SdmGoal"][number]): Promise<void> => {
    const [name, , took, description] = goalCells(goal);
    print(
      [slugOf(goal).padEnd(22), name, description, goal.state === "in_process" ? "" : took]
        .join("  ")
        .trimEnd(),
    );
    if (goal.state !== "failure") return;
    const lines = (await tailOfGoalLog(address, goal.id, TAIL_LINES)).filter(
      (line) => !/^\s*(at |$)/.test(line),
    );
    print(...lines.slice(-14).map((line) => colors.dim(`    | ${plain(line)}`)));
  };
  return async () => {
    // The overlap catches a change that was committed a moment after its time was taken.
    const after = since - 2_000;
    since = Date.now();
    const { SdmGoal: goals } = await graph.request(ChangedGoalsDocument, { after });
    const news = goals.filter(
      ({ id, state }) => told.get(id) !== state && state !== "planned" && state !== "requested",
    );
    told = new Map(goals.map(({ id, state }) => [id, state]));
    for (const goal of news) await tell(goal);
  };
}

function nextSteps(dir: string): string[] {
  const sdm =
    process.env.npm_package_name === "open-sdm" || process.env.npm_command === "exec" ? "npx sdm" : "sdm";
  const billing = relative(process.cwd(), join(dir, "billing"));
  return [
    colors.bold("Your turn."),
    "The test of demo/billing fails because split.js loses a cent. In another terminal:",
    "",
    `  cd ${shellWord(billing.startsWith("..") ? join(dir, "billing") : billing)}`,
    "  # mend split.js, or change anything else",
    '  git commit -am "Keep the odd cent" && git push',
    "",
    "Its goals show up here. From this folder you can also try:",
    "",
    `  ${sdm} status`,
    `  ${sdm} logs demo/billing@main test`,
    `  ${sdm} watch PATH/TO/YOUR/REPO`,
    "",
    "The rules are in atomist.config.ts. Ctrl-C stops the demo.",
  ];
}
