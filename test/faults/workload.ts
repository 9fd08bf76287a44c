import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { configFile } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { pushBody } from "../helpers/webhooks.js";
import type { Mark } from "./check.js";
import type { Random } from "./schedule.js";

const REPOS = 8;
export const SAFE_TO_REPEAT = ["build"];

/** Pushes of real commits: a quarter to `main`, and the others each to a new branch. */
export function makePushes(random: Random, count: number) {
  const wanted = Array.from({ length: count }, (_, index) => ({
    id: 1 + random(REPOS),
    ref: `refs/heads/${random(4) === 0 ? "main" : `change-${index}`}`,
  }));
  const repos: Record<string, string> = {};
  const commits = new Map<number, string[]>();
  for (const id of new Set(wanted.map((push) => push.id))) {
    const dir = (repos[`acme/repo-${id}`] = tempDir());
    commits.set(id, commitChain(dir, `repo-${id}`, wanted.filter((push) => push.id === id).length));
  }
  const heads = new Map<string, string>();
  const pushes = wanted.map(({ id, ref }) => {
    const [repo, sha] = [{ id, owner: "acme", name: `repo-${id}` }, commits.get(id)!.shift()!];
    const file = join(repos[`acme/${repo.name}`], ref);
    const body = pushBody({ repo, ref, before: heads.get(file), after: sha });
    heads.set(file, sha);
    const moveRef = () => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(`${file}.lock`, `${sha}\n`);
      renameSync(`${file}.lock`, file);
    };
    return { sha, body, moveRef };
  });
  return { repos, pushes };
}

/** Makes a bare repository with a line of commits to which no ref leads yet. */
function commitChain(dir: string, name: string, length: number) {
  const git = (args: string[], input?: string) =>
    execFileSync("git", args, { cwd: dir, input, encoding: "utf8" });
  const data = (text: string) => `data ${text.length}\n${text}\n`;
  const commit = (_, index: number) =>
    `commit refs/chain\ncommitter Test Author <author@example.com> ${1_700_000_000 + index} +0000\n` +
    `${data(`Change ${index}`)}M 644 inline version\n${data(`${name} ${index}`)}`;
  git(["init", "-q", "--bare", "-b", "main"]);
  git(["fast-import", "--quiet"], Array.from({ length }, commit).join(""));
  const shas = git(["rev-list", "--reverse", "refs/chain"]).trim().split("\n");
  rmSync(join(dir, "refs/chain"));
  return shas;
}

/** Two machines' configs, whose goals append marks to one file. */
export function makeConfigs() {
  const journal = join(tempDir(), "marks");
  writeFileSync(journal, "");
  const config = (name: string, sets: string) =>
    configFile(`
      import { randomUUID } from "node:crypto";
      import { appendFileSync } from "node:fs";
      import { setTimeout as pause } from "node:timers/promises";
      import { configure, goal, script, ToDefaultBranch } from "open-sdm";

      const JOURNAL = ${JSON.stringify(journal)};
      const step = (uniqueName, details = {}) =>
        goal({ uniqueName, ...details }, async ({ goalEvent: { sha }, progressLog }) => {
          appendFileSync(JOURNAL, [randomUUID(), "${name}", uniqueName, sha].join(" ") + "\\n");
          progressLog.write("Working");
          await pause(300);
          return { code: uniqueName === "publish" && sha.startsWith("0") ? 1 : 0 };
        });
      const locked = (uniqueName) =>
        script(
          uniqueName,
          'for _ in 1 2 3; do echo "$$ ${name} $SDM_GOAL $SDM_SHA $SDM_GOAL-lock" >> "$JOURNAL"; sleep 0.1; done',
          { lock: uniqueName + "-lock", env: { JOURNAL } },
        );
      export const configuration = configure(() => (${sets}), { name: "${name}", version: "1", policy: "durable" });
    `);

  return {
    configs: {
      delivery: config(
        "delivery",
        `{
          all: { goals: [step("build", { safeToRepeat: true }), step("publish")] },
          main: { test: ToDefaultBranch, dependsOn: "all", goals: locked("deploy") },
        }`,
      ),
      security: config("security", `{ all: { goals: step("scan") } }`),
    },
    marks: (): Mark[] =>
      readFileSync(journal, "utf8")
        .split("\n")
        .slice(0, -1)
        .map((line) => line.split(" "))
        // The system may use a process id again.
        .map(([id, registration, goal, sha, lock]) => ({
          run: `${id} ${sha}`,
          registration,
          goal,
          sha,
          lock,
        })),
  };
}
