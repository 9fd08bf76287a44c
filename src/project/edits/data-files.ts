import { messageOf, SdmError } from "../../support/errors.js";
import type { File, Globs, Project } from "../project.js";
import { withLineEndingsOf } from "../text.js";
import type { Parsed } from "./differences.js";

/** Changes `data` in place. What it returns is ignored. */
export type DataEdit<T> = (data: T, file: File) => unknown;

/**
 * Edits the JSON files that match. Only the values that the edit changes are written anew: comments, order
 * and layout stay. Gives the paths of the files that changed.
 *
 * ```ts
 * await editJson<{ version: string }>(project, "package.json", (json) => (json.version = "2.0.0"));
 * ```
 */
export async function editJson<T = Record<string, unknown>>(
  project: Project,
  globs: Globs,
  edit: DataEdit<T>,
): Promise<string[]> {
  return editFiles(project, globs, edit, (await import("./json-text.js")).parseJson);
}

/** As `editJson`, for YAML. In a file of several documents, the edit is called for each. */
export async function editYaml<T = Record<string, unknown>>(
  project: Project,
  globs: Globs,
  edit: DataEdit<T>,
): Promise<string[]> {
  return editFiles(project, globs, edit, (await import("./yaml-text.js")).parseYaml);
}

async function editFiles<T>(
  project: Project,
  globs: Globs,
  edit: DataEdit<T>,
  parse: (text: string) => Parsed[],
): Promise<string[]> {
  const { reconcile } = await import("./differences.js");
  const changed: string[] = [];
  for (const file of await project.getFiles(globs)) {
    const original = await file.getContent();
    // The parsers get LF. `setContent` gives a CRLF file its line endings back.
    const ending =
      original.includes("\r") && !original.includes("\n") ? "\r" : withLineEndingsOf(original, "\n");
    const before = original.replaceAll(ending, "\n");
    let text = before;
    for (const [index, { data }] of naming(file, () => parse(before)).entries()) {
      if (typeof data !== "object" || data === null) continue;
      await edit(data as T, file);
      text = naming(file, () => reconcile(text, data, (current) => parse(current)[index]!));
    }
    if (text === before) continue;
    await file.setContent(ending === "\r" ? text.replaceAll("\n", "\r") : text);
    if ((await file.getContent()) !== original) changed.push(file.path);
  }
  return changed;
}

function naming<T>(file: File, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw new SdmError("invalid", `Cannot edit ${file.path}: ${messageOf(cause)}.`, { cause });
  }
}
