import { expect } from "@jest/globals";

/** Passes only once in a process, unless the runner puts the variables back. */
export function expectToBeFirst() {
  expect(process.env.LEFT_BEHIND).toBeUndefined();
  process.env.LEFT_BEHIND = "yes";
}
