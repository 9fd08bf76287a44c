import { BUNDLED } from "./scripts/bundle.js";

const ENTRY_POINTS = ["index.ts", "microgrammar/index.ts", "testing/index.ts"];
const BELOW_MACHINE = ["support/", "microgrammar/", "protocol/", "git/", "project/", "forge/", "client/"];

/** What each folder of src/ may import from the rest of src/. */
const MAY_IMPORT = {
  support: [],
  microgrammar: [],
  protocol: [],
  git: ["support/"],
  project: ["support/", "git/", "microgrammar/"],
  forge: ["support/", "protocol/"],
  hub: ["support/", "protocol/", "forge/", "git/"],
  client: ["support/", "protocol/"],
  machine: BELOW_MACHINE,
  packs: ENTRY_POINTS,
  skills: ENTRY_POINTS,
  rug: ENTRY_POINTS,
};
const MAY_IMPORT_EVERYTHING = ["testing", "cli"];

const error = (name, from, to) => ({ name, severity: "error", from, to });

export default {
  forbidden: [
    ...Object.entries(MAY_IMPORT).map(([folder, allowed]) =>
      error(
        `imports-of-${folder}`,
        { path: `^src/${folder}/` },
        { path: "^src/", pathNot: [`${folder}/`, ...allowed].map((path) => `^src/${path}`) },
      ),
    ),
    error("imports-of-web", { path: "^web/" }, { path: "^src/", pathNot: "^src/(protocol|microgrammar)/" }),
    error(
      "folder-has-no-import-rule",
      {
        path: "^src/[^/]+/",
        pathNot: `^src/(${[...Object.keys(MAY_IMPORT), ...MAY_IMPORT_EVERYTHING].join("|")})/`,
      },
      {},
    ),
    // Types may refer to each other, as a goal and its invocation do: `import type` leaves nothing to load.
    error("no-cycles", {}, { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } }),
    error("runs-in-a-browser", { path: "^(src/microgrammar|web/src)/" }, { dependencyTypes: ["core"] }),
    error(
      "not-installed-for-users",
      { path: "^src/" },
      {
        dependencyTypes: ["npm-dev", "npm-no-pkg"],
        dependencyTypesNot: ["npm"],
        pathNot: `node_modules/(${["@types", ...BUNDLED].join("|")})/`,
      },
    ),
    // That package holds only types, and has no file to resolve to.
    error("unresolvable", {}, { couldNotResolve: true, pathNot: "^@graphql-typed-document-node/core$" }),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
