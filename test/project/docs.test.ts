import { expect, jest, test } from "@jest/globals";
import { transformSync } from "esbuild";
import { readFileSync } from "node:fs";
import { editYaml } from "../../src/project/edits/data-files.js";
import { rewriteSyntax } from "../../src/project/edits/syntax.js";
import { InMemoryProject } from "../../src/project/in-memory-project.js";
import { projectUtils } from "../../src/project/project-utils.js";
import { gitRepo } from "../helpers/git-repo.js";
import { checkedOut } from "./fixtures.js";

test("the examples in docs/projects.md do what they say", async () => {
  const examples = [...readFileSync("docs/projects.md", "utf8").matchAll(/```ts\n(.*?)```/gs)];
  const repo = gitRepo({ a: "1" });
  const raisePullRequest = jest.fn(async (_draft: unknown) => undefined);
  const scope = {
    expect,
    InMemoryProject,
    projectUtils,
    editYaml,
    rewriteSyntax,
    project: await checkedOut(repo, { raisePullRequest }),
  };
  for (const [, code] of examples) {
    const checked = code.replace(/^(.*); \/\/ => (.*)$/gm, "expect($1).toEqual($2);");
    expect(checked).toContain("toEqual");
    const body = transformSync(`return (async () => {${checked}})()`, { loader: "ts" }).code;
    await new Function(...Object.keys(scope), body)(...Object.values(scope));
  }
  expect(repo.git("show", "add-licence:LICENSE")).toBe("Apache-2.0");
  expect(raisePullRequest.mock.calls).toEqual([
    [{ title: "Add a licence", body: "Every repository needs one.", head: "add-licence" }],
  ]);
});
