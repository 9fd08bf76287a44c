// From a push to a time written by `sh` in a checkout. It needs GNU date.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { judge, median, quick, round, scratchDir, until } from "../measure.js";
import { git, pipelines } from "./pipelines.js";

const WARM_UP = 3;

/** A bare repository of 2 KB files, and a function that adds a commit to it without moving `main`. */
function repository(files) {
  const [remote, clone] = [scratchDir(), scratchDir()];
  git(remote, "init", "--quiet", "--bare", "-b", "main");
  git(clone, "init", "--quiet", "-b", "main");
  const commit = (changed, ref) => {
    for (let index = 0; index < changed; index++)
      writeFileSync(join(clone, `${index}`), `${Math.random()}\n`.repeat(100));
    git(clone, "add", ".");
    git(
      clone,
      "-c",
      "user.name=Bench",
      "-c",
      "user.email=bench@example.com",
      "commit",
      "--quiet",
      "-m",
      "Change",
    );
    git(clone, "push", "--quiet", remote, `HEAD:${ref}`);
    return git(clone, "rev-parse", "HEAD");
  };
  commit(files, "refs/heads/main");
  return { remote, nextCommit: () => commit(1, "refs/bench/next") };
}

/** The median times to the first and the last job, by contestant. */
async function race({ files, jobs, rounds }) {
  const entrants = [];
  for (const [name, start] of Object.entries(pipelines)) {
    const [repo, stamps] = [repository(files), scratchDir()];
    entrants.push({ name, ...repo, stamps, ...(await start({ ...repo, jobs, stamps })), times: [] });
  }
  for (let index = 0; index < WARM_UP + rounds; index++) {
    for (const { trigger, idle, nextCommit, stamps, times } of entrants) {
      const sha = nextCommit();
      const stamp = (job) => Number(readFileSync(join(stamps, `${job}`), "utf8")) / 1e6;
      rmSync(join(stamps, `${jobs - 1}`), { force: true });
      // Lets the contestant before finish tidying up.
      await pause(300);
      const started = trigger(sha);
      await until(() => stamp(jobs - 1), "the last job", 25);
      if (index >= WARM_UP) times.push([stamp(0) - started, stamp(jobs - 1) - started]);
      await idle?.();
    }
  }
  for (const { stop } of entrants) await stop?.();
  return Object.fromEntries(
    entrants.map(({ name, times }) => [
      name,
      [0, 1].map((which) => median(times.map((pair) => pair[which]))),
    ]),
  );
}

const small = await race({ files: 20, jobs: 10, rounds: quick ? 3 : 9 });
const large = await race({ files: 5000, jobs: 1, rounds: quick ? 1 : 5 });
const row = (name) => ({
  "first step, ms": round(small[name][0]),
  "tenth job, ms": round(small[name][1]),
  "first step, 5,000 files, ms": round(large[name][0]),
});
console.table(Object.fromEntries(Object.keys(small).map((name) => [name, row(name)])));

const [first, tenth] = small["open-sdm"];
judge("First step, as a multiple of the floor", first / small.floor[0], { atMost: 1.5 });
judge("Tenth job, as a multiple of the floor", tenth / small.floor[1], { atMost: 1.5 });
if (small.act) {
  judge("First step, times faster than act", small.act[0] / first, { atLeast: 1 });
  judge("Tenth job, times faster than act", small.act[1] / tenth, { atLeast: 2 });
  judge("First step of 5,000 files, times faster than act", large.act[0] / large["open-sdm"][0], {
    atLeast: 3,
  });
}
if (small.Buildbot) {
  judge("First step, times faster than Buildbot", small.Buildbot[0] / first, { atLeast: 5 });
  judge("Tenth job, times faster than Buildbot", small.Buildbot[1] / tenth, { atLeast: 15 });
}
