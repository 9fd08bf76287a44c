import { SdmError } from "../support/errors.js";

export function isObjectId(text: string): boolean {
  return /^[0-9a-f]{40}$/i.test(text);
}

/** Forges send all zeros for "no commit". */
export function namesACommit(text: string | undefined): text is string {
  return text !== undefined && isObjectId(text) && /[^0]/.test(text);
}

export function checkedObjectId(text: string): string {
  if (isObjectId(text)) return text.toLowerCase();
  throw new SdmError(
    "invalid",
    `${JSON.stringify(text)} is not a commit id: give all 40 digits. SHA-256 repositories are not supported.`,
  );
}

/** The rules of `git check-ref-format`. */
// eslint-disable-next-line no-control-regex
const ILLEGAL_IN_REF = /[\x00-\x20\x7f~^:?*[\\]|\.\.|@\{|\/\/|\/\.|\.lock(\/|$)|[/.]$/;

export function isRefName(text: string): boolean {
  return text.startsWith("refs/") && !ILLEGAL_IN_REF.test(text);
}

/** The full name of a branch. Unlike the short one, git cannot mistake it for an option or a tag. */
export function branchRef(branch: string): string {
  const ref = `refs/heads/${branch}`;
  if (isRefName(ref)) return ref;
  throw new SdmError(
    "invalid",
    `${JSON.stringify(branch)} is not a valid branch name: leave out spaces, ".." and any of ~ ^ : ? * [ \\.`,
  );
}

/** Removes the user and password from every web address in the text. */
export function withoutCredentials(text: string): string {
  return text.replace(/(https?:\/\/)[^/\s]*@/gi, "$1");
}
