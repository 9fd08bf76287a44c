export const STARTER_CONFIG = `// Decides what happens on every push. "sdm plan" shows what it decides, and "sdm run" does it here.
import { configure, hasFile, script, ToDefaultBranch } from "open-sdm";

// A script runs in a clean working copy of the pushed commit.
const describe = script("describe", "git --no-pager log -1 --stat");

const install = "if [ -f package-lock.json ]; then npm ci; else npm install; fi";
const lint = script("lint", \`\${install} && npm run lint --if-present\`);
const test = script("test", \`\${install} && npm run test --if-present\`);

// A person approves this before it starts, and "sdm run" stops before it.
const deploy = script("deploy", "./deploy.sh", { environment: "production", preApproval: true });

// Each set whose tests pass adds its goals. The goals of an inner list run side by side.
export const configuration = configure(() => ({
  every_push: { goals: describe },
  node: { test: hasFile("package.json"), goals: [[lint, test]] },
  release: { test: [ToDefaultBranch, hasFile("deploy.sh")], dependsOn: "node", goals: deploy },
}));
`;

/** For editors alone: a config is loaded without it. */
export const starterTsconfig = (configFile: string): string => `{
  "compilerOptions": {
    "module": "preserve",
    "target": "esnext",
    "strict": true,
    "skipLibCheck": true,
    "noEmit": true
  },
  "files": ["${configFile}"]
}
`;
