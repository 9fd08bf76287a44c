import { cp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { openMirrors } from "../../git/mirrors.js";
import { git } from "../../git/run-git.js";
import {
  RESULT_PREFIX,
  type FetchStep,
  type FinishStep,
} from "../../machine/containers/kubernetes/pod-steps.js";
import { GOAL_FILE, readResult, stopBorrowing } from "../../machine/containers/layout.js";
import { maySucceed } from "../../machine/outputs/goal-files.js";
import { restoreFiles, saveFiles, type RestoredFiles } from "../../machine/outputs/transfer.js";
import { SdmError } from "../../support/errors.js";

interface Folders {
  /** Holds the folders that the goal's containers share. */
  root: string;
  /** Lasts from the first step to the last, and is seen by no other container. */
  state: string;
}

const RESTORED_FILE = "restored.json";

const log = (line: string): void => void process.stdout.write(`${line}\n`);

export async function fetchStep(file: string, { root, state }: Folders): Promise<void> {
  const step = await readJson<FetchStep>(file);
  const home = join(root, "home");
  // The goal's containers may run as other users, who share only a group with this one.
  process.umask(0o002);
  await checkOut(step, home, join(state, "git"));
  await writeFile(join(root, "input", GOAL_FILE), JSON.stringify(step.goalEvent));
  await writeFile(join(state, RESTORED_FILE), JSON.stringify(await restoreFiles(step.files, home, { log })));
}

export async function finishStep(file: string, { root, state }: Folders): Promise<void> {
  const { files } = await readJson<FinishStep>(file);
  const result = await readResult(join(root, "output"));
  const restored = await readJson<RestoredFiles>(join(state, RESTORED_FILE));
  if (maySucceed(result)) await saveFiles(files, join(root, "home"), { log, restored });
  log(RESULT_PREFIX + JSON.stringify(result));
}

/** The same repository as any goal gets, moved to a volume that the mirror is not on. */
async function checkOut(
  { url, credentials, ref, goalEvent }: FetchStep,
  home: string,
  scratch: string,
): Promise<void> {
  await using mirrors = openMirrors(scratch);
  const mirror = mirrors.of({
    id: goalEvent.push.repo.id,
    url,
    credentials: () => Promise.resolve(credentials),
  });
  const sha = await mirror.ensureCommit(goalEvent.sha, { ref });
  const copy = await mirror.checkOut(sha, { branch: goalEvent.branch || undefined });
  const gitDir = join(home, ".git");
  await cp(join(copy.dir, ".git"), gitDir, { recursive: true });
  await stopBorrowing(home);
  await git(["checkout-index", "--all", "--force", "--index"], { cwd: home, gitDir });
}

async function readJson<T>(file: string): Promise<T> {
  const text = await readFile(file, "utf8");
  try {
    return JSON.parse(text) as T;
  } catch {
    // The parser's message would quote the credentials.
    throw new SdmError("invalid", `${file} is not a step that a machine wrote.`);
  }
}
