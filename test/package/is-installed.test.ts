import { expect, test } from "@jest/globals";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isInstalled } from "../../scripts/project.js";
import { tempDir } from "../helpers/temp-dir.js";

const packages = {
  "": { name: "a-project" },
  "node_modules/library": { version: "1.0.0" },
  "node_modules/compiler": { version: "2.0.0", dev: true },
  "node_modules/other-platform": { version: "3.0.0", optional: true },
};

test.each([
  [{ library: "1.0.0", compiler: "2.0.0", extra: "1.0.0" }, true, true],
  [{ library: "1.0.0" }, false, true],
  [{ library: "1.0.0" }, true, false],
  [{ library: "0.9.0", compiler: "2.0.0" }, true, false],
  [{}, false, false],
])("with %j and dev %s, a project counts as installed: %s", (versions, dev, expected) => {
  const dir = tempDir();
  for (const [name, version] of Object.entries(versions)) {
    mkdirSync(join(dir, "node_modules", name), { recursive: true });
    writeFileSync(join(dir, "node_modules", name, "package.json"), JSON.stringify({ version }));
  }
  writeFileSync(join(dir, "package-lock.json"), JSON.stringify({ packages }));
  expect(isInstalled(dir, { dev })).toBe(expected);
});
