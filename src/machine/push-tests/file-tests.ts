import type { Project } from "../../project/project.js";
import { listOf, type OneOrMany } from "../one-or-many.js";
import { callText, checkedText, matcherOf } from "./patterns.js";
import { predicatePushTest, type PredicatePushTest } from "./push-test.js";

const isNonEmpty = async (project: Project): Promise<boolean> => (await project.totalFileCount()) > 0;

export const NonEmpty: PredicatePushTest = predicatePushTest("NonEmpty", isNonEmpty);

/** Takes an exact path, not a glob. */
export function hasFile(path: string): PredicatePushTest {
  checkedText("hasFile", "a path", path);
  return predicatePushTest(callText("hasFile", path), (project) => project.hasFile(path));
}

/** Passes if some file fits the globs, and its content matches `pattern`, or contains that text. */
export function hasFileContaining(globs: OneOrMany<string>, pattern?: RegExp | string): PredicatePushTest {
  const list = listOf(globs).map((glob) => checkedText("hasFileContaining", "globs", glob));
  const matches =
    typeof pattern === "string"
      ? (content: string) => content.includes(pattern)
      : pattern && matcherOf("hasFileContaining", pattern);
  return predicatePushTest(callText("hasFileContaining", globs, pattern), async (project) => {
    for (const file of await project.getFiles(list)) {
      if (!matches || matches(await file.getContent())) return true;
    }
    return false;
  });
}

/** Looks at any depth. The dot is optional, and an empty extension fits every file. */
export function hasFileWithExtension(extension: string): PredicatePushTest {
  const name = callText("hasFileWithExtension", extension === "" ? "" : checkedExtension(extension));
  if (extension === "") return predicatePushTest(name, isNonEmpty);
  const glob = `**/*${dotted(extension).replace(/[^\w.]/g, "\\$&")}`;
  return predicatePushTest(name, async (project) => (await project.getFiles(glob)).length > 0);
}

const checkedExtension = (extension: string): string =>
  checkedText("hasFileWithExtension", "an extension", extension);

export const dotted = (extension: string): string => `.${extension.replace(/^\./, "")}`;
