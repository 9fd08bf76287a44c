import { configure, doWithProject, goal, hasFile, script, ToDefaultBranch } from "open-sdm";

// Each goal gets a clean working copy of its own, so each installs what it needs. These use npm.
const install = "if [ -f package-lock.json ]; then npm ci; else npm install --no-package-lock; fi";

const lint = script("lint", `${install} && npm run lint --if-present`);
const test = script("test", `${install} && npm test`, { timeoutSeconds: 900 });
const pack = script("pack", `${install} && npm pack --dry-run`);

// A goal can also be a function.
const readme = goal(
  { displayName: "readme" },
  doWithProject(async ({ project, progressLog }) => {
    const found = (await project.getFiles("[Rr][Ee][Aa][Dd][Mm][Ee]*")).map((file) => file.path);
    progressLog.write(`Found: ${found.join(", ") || "nothing"}`);
    return found.length > 0 ? { code: 0 } : { code: 1, message: "Add a README that says what this is." };
  }),
);

export const configuration = configure(async () => ({
  every_repository: { goals: readme },
  // The goals of an inner array run in parallel.
  node: { test: hasFile("package.json"), goals: [[lint, test]] },
  release: { test: [hasFile("package.json"), ToDefaultBranch], dependsOn: "node", goals: pack },
}));
