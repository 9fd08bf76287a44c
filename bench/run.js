// Usage: npm run bench -- [--quick] [NAME...]. Exits with 1 if a target is missed.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

const benchmarks = {
  intake: "hub/intake.js",
  "first-step": "hub/first-step.js",
  start: "start/run.js",
  scale: "scale/run.js",
  planning: "planning/run.js",
  outputs: "outputs/run.js",
  fleet: "fleet/run.js",
  microgrammar: "microgrammar/run.js",
};

const flags = process.argv.slice(2).filter((word) => word.startsWith("--"));
const named = process.argv.slice(2).filter((word) => !word.startsWith("--"));
if (named.some((name) => !Object.hasOwn(benchmarks, name))) {
  console.error(`The benchmarks are: ${Object.keys(benchmarks).join(", ")}.`);
  process.exit(2);
}
for (const name of named.length > 0 ? named : Object.keys(benchmarks)) {
  console.log(`\n# ${name}`);
  const { status } = spawnSync(process.execPath, [join(import.meta.dirname, benchmarks[name]), ...flags], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
