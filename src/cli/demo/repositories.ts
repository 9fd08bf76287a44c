import type { Files } from "../../testing/scratch-repo.js";

const manifest = (name: string, main: string): string => {
  const scripts = { lint: `node --check ${main}`, test: "node --test --test-reporter=spec" };
  return `${JSON.stringify({ name, version: "1.0.0", type: "module", main, scripts }, undefined, 2)}\n`;
};

/** The first commit of each demo repository. The test of `billing` fails, as its rounding really is wrong. */
export const demoRepositories: Record<string, { message: string; files: Files }> = {
  shop: {
    message: "Add up a cart",
    files: {
      "README.md": "# Shop\n\nAdds up a cart.\n",
      "package.json": manifest("shop", "cart.js"),
      "cart.js": `export function total(items) {
  return items.reduce((sum, { cents, count }) => sum + cents * count, 0);
}
`,
      "cart.test.js": `import assert from "node:assert/strict";
import test from "node:test";
import { total } from "./cart.js";

test("adds up every item", () => {
  assert.equal(total([{ cents: 250, count: 2 }, { cents: 99, count: 1 }]), 599);
});
`,
    },
  },
  billing: {
    message: "Split a bill",
    files: {
      "README.md": "# Billing\n\nSplits a bill.\n",
      "package.json": manifest("billing", "split.js"),
      "split.js": `export function split(cents, people) {
  return Array.from({ length: people }, () => Math.round(cents / people));
}
`,
      "split.test.js": `import assert from "node:assert/strict";
import test from "node:test";
import { split } from "./split.js";

test("the shares add up to the bill", () => {
  assert.equal(split(100, 3).reduce((sum, share) => sum + share), 100);
});
`,
    },
  },
  handbook: {
    message: "Start the handbook",
    files: {
      "README.md": "# Handbook\n\nThis is no Node project, so only the rules for every repository apply.\n",
    },
  },
};
