// Usage: run-suite.js SUITE [JEST ARGUMENTS]. Starts the suite's service, runs its tests, and stops the service.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { root } from "../../scripts/project.js";
import { suites } from "./suites.js";

const JEST = [
  // Each file loads its code anew, and ends before optimising it would pay.
  "--no-opt",
  "--single-threaded-gc",
  "--experimental-vm-modules",
  "--disable-warning=ExperimentalWarning",
  "node_modules/jest/bin/jest.js",
];

const [name, ...jestArguments] = process.argv.slice(2);
if (!Object.hasOwn(suites, name)) {
  console.error(`Name a suite: ${Object.keys(suites).join(", ")}.`);
  process.exit(2);
}

const interruption = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => interruption.abort());

const cleanups = [];
try {
  const variables = await suites[name].start?.((cleanup) => cleanups.push(cleanup));
  const jest = spawn(process.execPath, [...JEST, ...jestArguments], {
    cwd: root,
    env: { ...process.env, ...variables, TEST_SUITE: name },
    stdio: "inherit",
    signal: interruption.signal,
  });
  const [code] = await once(jest, "exit");
  process.exitCode = code ?? 1;
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  for (const cleanup of cleanups.reverse()) await cleanup();
}
