// One line changed and pushed in many repositories: `sdm transform` against a parallel shell loop.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { CLI, judge, launch, median, quick, round, scratchDir } from "../measure.js";

const [SMALL, LARGE, ROUNDS] = quick ? [5, 15, 1] : [100, 1000, 3];
const FILES = 200;
const IDENTITY = Object.fromEntries(
  ["AUTHOR", "COMMITTER"].flatMap((role) => [
    [`GIT_${role}_NAME`, "bench"],
    [`GIT_${role}_EMAIL`, "bench@example.com"],
  ]),
);
const git = (cwd, ...args) =>
  execFileSync("git", args, { cwd, env: { ...process.env, ...IDENTITY }, encoding: "utf8" });

const CONFIG = `
import { configure } from "open-sdm";
export const configuration = configure((sdm) => {
  sdm.addCodeTransformCommand({
    name: "bump",
    transform: async (project) => void (await (await project.findFile("version.txt")).replaceAll("1.0.0", "1.0.1")),
  });
}, { name: "bench" });`;

const LOOP = `
dir=$(mktemp -d "$WORK/XXXXXX") && git clone -q --depth 1 "$1" "$dir" && cd "$dir" &&
sed -i.old s/1.0.0/1.0.1/ version.txt && git commit -qam bump && git push -q origin "HEAD:refs/heads/$BRANCH"`;

const REPORT_PEAK = `process.on("exit", () => require("fs").writeFileSync(process.env.PEAK, String(process.resourceUsage().maxRSS)));`;

function makeRepos(count) {
  const [source, dir] = [scratchDir(), scratchDir()];
  for (let file = 1; file < FILES; file++) {
    mkdirSync(join(source, `src/${file % 10}`), { recursive: true });
    writeFileSync(
      join(source, `src/${file % 10}/${file}.js`),
      `export const value${file} = ${file};\n`.repeat(30),
    );
  }
  writeFileSync(join(source, "version.txt"), "1.0.0\n");
  git(source, "init", "-q", "-b", "main");
  git(source, "add", "-A");
  git(source, "commit", "-qm", "Start");
  git(source, "gc", "-q");
  git(dir, "clone", "-q", "--bare", "--template=", source, "model");
  return Array.from({ length: count }, (_, index) => {
    cpSync(join(dir, "model"), join(dir, `repo-${index}.git`), { recursive: true });
    return join(dir, `repo-${index}.git`);
  });
}

let runs = 0;

/** Times a program that must push a new branch to every repository, and checks that it did. */
async function timed(repos, start) {
  const branch = `run-${runs++}`;
  const began = performance.now();
  const [code] = await start(
    branch,
    repos.map((repo) => `file://${repo}`),
  ).exited;
  const seconds = (performance.now() - began) / 1000;
  if (code !== 0 || repos.some((repo) => git(repo, "show", `${branch}:version.txt`) !== "1.0.1\n")) {
    throw new Error(`${branch} did not change every repository.`);
  }
  return seconds;
}

const shellLoop = (repos) =>
  timed(repos, (branch, urls) => {
    const script = `printf '%s\\n' "$@" | xargs -n 1 -P ${availableParallelism()} sh -c "$LOOP" sh`;
    return launch("sh", ["-c", script, "sh", ...urls], {
      env: { ...IDENTITY, LOOP, BRANCH: branch, WORK: scratchDir() },
    });
  });

const home = scratchDir();
writeFileSync(join(home, "atomist.config.ts"), CONFIG);
writeFileSync(join(home, "peak.cjs"), REPORT_PEAK);

async function sdm(repos, data) {
  const seconds = await timed(repos, (branch, urls) => {
    const args = [
      "-r",
      "./peak.cjs",
      CLI,
      "transform",
      "bump",
      "--data",
      data,
      "--branch",
      branch,
      "--repo",
      ...urls,
    ];
    return launch(process.execPath, args, { cwd: home, env: { PEAK: join(home, "peak") } });
  });
  return { seconds, megabytes: Number(readFileSync(join(home, "peak"), "utf8")) / 1024 };
}

const rounds = [];
for (let turn = 0; turn < ROUNDS; turn++) {
  const [repos, data] = [makeRepos(SMALL), scratchDir()];
  rounds.push({ cold: await sdm(repos, data), warm: await sdm(repos, data), loop: await shellLoop(repos) });
}
const [loop, cold, warm, megabytes] = [
  ({ loop }) => loop,
  ({ cold }) => cold.seconds,
  ({ warm }) => warm.seconds,
  ({ cold }) => cold.megabytes,
].map((figure) => median(rounds.map(figure)));
const large = await sdm(makeRepos(LARGE), scratchDir());

console.log(
  `${SMALL} repositories: shell loop ${round(loop)} s, cold ${round(cold)} s, warm ${round(warm)} s, ${round(megabytes)} MB`,
);
console.log(`${LARGE} repositories: cold ${round(large.seconds)} s, ${round(large.megabytes)} MB`);
// In so few repositories, start-up is all that would be measured.
if (!quick) {
  judge("Speed against the loop, with warm mirrors", loop / warm, { atLeast: 1.5 });
  judge("Speed against the loop, with cold mirrors", loop / cold, { atLeast: 1 });
  judge("Time for each repository, 1,000 against 100", large.seconds / LARGE / (cold / SMALL), {
    atMost: 1.2,
  });
  judge("Peak memory, 1,000 against 100", large.megabytes / megabytes, { atMost: 1.5 });
}
