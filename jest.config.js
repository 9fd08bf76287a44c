import { availableParallelism } from "node:os";
import { suites } from "./test/services/suites.js";

// No test may reach the hub, database, forge or chat that the developer's shell is set up for.
for (const variable of Object.keys(process.env)) {
  if (/^(SDM_(?!LOG_)|SLACK_|(GITHUB|GITEA)_TOKEN$)/.test(variable)) delete process.env[variable];
}

const { kind, alsoKind, folders = ["."], usualFiles } = suites[process.env.TEST_SUITE] ?? {};
// With this set, each Node process takes twice as long to start. Only these suites reach a registry.
if (!["package", "toolchain"].includes(kind)) delete process.env.NODE_EXTRA_CA_CERTS;

// Workers then give large blocks back to the system, and have less to copy when they start a process.
process.env.MALLOC_MMAP_THRESHOLD_ = "131072";

const otherKinds = Object.values(suites).flatMap((suite) =>
  suite.kind && ![kind, alsoKind].includes(suite.kind) ? suite.kind : [],
);

export default {
  roots: folders.map((folder) => `<rootDir>/test/${folder}`),
  testMatch:
    usualFiles && !process.env.TEST_ALL
      ? usualFiles.map((name) => `**/hub/${name}.test.ts`)
      : [kind ? `**/*.${kind}.test.ts` : "**/*.test.ts"],
  testPathIgnorePatterns: ["/node_modules/", `\\.(${otherKinds.join("|")})\\.test\\.ts$`],
  testRunner: "<rootDir>/test/runner/run-file.js",
  globalSetup: "<rootDir>/test/runner/temporary-folder.js",
  testTimeout: 60_000,
  // Some tests wait out a lease or a grace period, which would leave a core idle.
  maxWorkers: Math.min(availableParallelism() + (process.env.TEST_SUITE ? 0 : 1), 8),
  // On a busy host a worker needs more than the usual half second to end.
  workerGracefulExitTimeout: 10_000,
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  transform: { "^.+\\.ts$": "<rootDir>/test/runner/transform.js" },
};
