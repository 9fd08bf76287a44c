import type { MatchExplanationTreeNode } from "./results/types.js";

export type MicrogrammarErrorCode = "bad-grammar" | "bad-input" | "too-deep" | "bad-update";

/** Misuse of the library. Text that merely does not match is never an error. */
export class MicrogrammarError extends Error {
  override readonly name: string = "MicrogrammarError";

  constructor(
    readonly code: MicrogrammarErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** For callers that want to throw when `exactMatch` fails. */
export class MicrogrammarParseError extends Error {
  override readonly name: string = "MicrogrammarParseError";

  constructor(
    message: string,
    readonly explanationTree?: MatchExplanationTreeNode,
  ) {
    super(message);
  }
}
