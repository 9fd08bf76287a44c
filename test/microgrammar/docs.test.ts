import { expect, test } from "@jest/globals";
import { transformSync } from "esbuild";
import { readFileSync } from "node:fs";
import * as microgrammars from "../../src/microgrammar/index.js";
import { InMemoryProject } from "../../src/project/in-memory-project.js";
import { updateMatches } from "../../src/project/matches.js";

const modules = { "open-sdm/microgrammar": microgrammars, "open-sdm": { InMemoryProject, updateMatches } };
const examples = [...readFileSync("docs/microgrammar.md", "utf8").matchAll(/```ts\n(.*?)```/gs)].map(
  ([, code]) => code,
);

test.each(examples.map((code, index) => [index + 1, code]))(
  "example %i does what it says",
  async (_number, code) => {
    const checked = code
      .replace(
        /^import (\{[^}]*\}) from (".*");/gm,
        (_, names, from) => `const ${names.replace(/type \w+,?/g, "")} = modules[${from}];`,
      )
      .replace(/^(.*); \/\/ => (.*)$/gm, "expect($1).toEqual($2);");
    const body = transformSync(`return (async () => {${checked}})()`, { loader: "ts" }).code;
    expect.hasAssertions();
    await new Function("modules", "expect", body)(modules, expect);
  },
);
