import { posix } from "node:path";
import picomatch from "picomatch";
import { SdmError } from "../../support/errors.js";
import { Goal } from "../goals/goal.js";
import { listOf, type OneOrMany } from "../one-or-many.js";
import type { Evaluation } from "../rules/mapping.js";
import type { PushTest } from "../rules/push-mapping.js";
import { dotted } from "./file-tests.js";
import { callText, checkedText } from "./patterns.js";
import { Test } from "./push-test.js";

export interface MaterialChangeOptions {
  extensions?: OneOrMany<string>;
  /** Exact paths. */
  files?: OneOrMany<string>;
  /** Matched by whole segments: `src` does not hold `src2/x`. */
  directories?: OneOrMany<string>;
  /** One that starts with `!` leaves paths out, whichever criterion they fit. */
  globs?: OneOrMany<string>;
  /**
   * A goal, or its unique name. What changed since it last passed then counts too, so a push that touches
   * something else cannot turn a broken part green.
   */
  sinceLastPassOf?: Goal | string;
}

const criteria = ["extensions", "files", "directories", "globs"] as const;

/** Passes if a changed path fits any criterion, or if git cannot tell what changed. */
export function isMaterialChange(options: MaterialChangeOptions): PushTest {
  const fits = pathMatcher(options);
  const { sinceLastPassOf: since } = options;
  const goalName = since instanceof Goal ? since.uniqueName : since;
  if (goalName !== undefined) checkedText("sinceLastPassOf", "one goal, or its unique name", goalName);

  return new Test(callText("isMaterialChange", { ...options, sinceLastPassOf: goalName }), async (step) => {
    const verdict = (passed: boolean, detail: string): boolean => {
      step.detail = detail;
      return passed;
    };
    // An invocation that a unit test made by hand may lack this function.
    const changed = await step.evaluation.invocation.changedFiles?.();
    if (!changed) return verdict(true, "There is no commit to compare with, so every file counts.");
    const path = changed.find(fits);
    if (path !== undefined) return verdict(true, `${path} changed.`);
    if (goalName === undefined) return verdict(false, `None of the changed files fits (${changed.length}).`);
    return verdict(...(await changedSinceLastPass(goalName, fits, step.evaluation)));
  });
}

async function changedSinceLastPass(
  goalName: string,
  fits: (path: string) => boolean,
  { commit, lastPass }: Evaluation,
): Promise<[passed: boolean, detail: string]> {
  const sha = await lastPass?.(goalName);
  if (sha === undefined) return [true, `${goalName} is not known to have passed, so every file counts.`];
  const lastPassed = `${goalName} last passed, on ${sha.slice(0, 7)}`;
  const changed = await commit?.changedSince(sha);
  if (!changed) return [true, `${lastPassed}, which is gone, so every file counts.`];
  const path = changed.find(fits);
  return [path !== undefined, `${path ?? "Nothing that fits"} has changed since ${lastPassed}.`];
}

function pathMatcher(options: MaterialChangeOptions): (path: string) => boolean {
  const known: readonly string[] = [...criteria, "sinceLastPassOf"];
  const stray = Object.keys(options ?? {}).find((key) => !known.includes(key));
  const [extensions = [], files = [], directories = [], globs = []] = criteria.map((criterion) =>
    listOf(options?.[criterion]).map((text) => checkedText("isMaterialChange", criterion, text)),
  );
  if (stray !== undefined || [extensions, files, directories, globs].every((list) => list.length === 0)) {
    const problem = stray === undefined ? "needs one of" : `has no option "${stray}". It takes`;
    throw new SdmError("config", `isMaterialChange ${problem} ${criteria.join(", ")}.`);
  }
  const glob = [...extensions, ...files, ...directories].find((text) => text.includes("*"));
  if (glob) throw new SdmError("config", `isMaterialChange takes a glob such as "${glob}" only under globs.`);

  const fromRoot = (path: string): string => posix.join("/", path).replace(/\/$/, "");
  const excludes = globs.filter((glob) => /^!(?!\()/.test(glob));
  const includes = [
    ...extensions.map(dotted).map((suffix) => (path: string) => path.endsWith(suffix)),
    ...files.map(fromRoot).map((file) => (path: string) => `/${path}` === file),
    // A submodule is one path, with nothing below it.
    ...directories.map(fromRoot).map((folder) => (path: string) => `/${path}/`.startsWith(`${folder}/`)),
    ...globs.filter((glob) => !excludes.includes(glob)).map((glob) => picomatch(glob, { dot: true })),
  ];
  const isExcluded = picomatch(
    excludes.map((glob) => glob.slice(1)),
    { dot: true },
  );
  return (path) => !isExcluded(path) && (includes.length === 0 || includes.some((fits) => fits(path)));
}
