import { fetchSecrets } from "../../client/attempt-secrets.js";
import { codeOf, messageOf } from "../../support/errors.js";
import { FinalFailure } from "../execution/final-failure.js";
import type { GoalScope } from "../execution/goal-scope.js";

const REFUSALS = ["forbidden", "not-found", "config"];

/** Gives the scope the secrets that its goal declares, or throws the hub's reason for refusing. */
export async function obtainSecrets(scope: GoalScope): Promise<void> {
  const { secrets: names = [] } = scope.invocation.goal.details;
  if (names.length === 0) return;
  const { runtime, token, signal } = scope;
  const onWait = (reason: string): void => scope.writeLine(`Waiting for its secrets. ${reason}`);
  const released = await fetchSecrets({ hubUrl: runtime.hubUrl, token, signal, onWait }).catch(
    (error: unknown) => {
      throw REFUSALS.includes(codeOf(error) ?? "") ? new FinalFailure(messageOf(error)) : error;
    },
  );
  const missing = names.filter((name) => !Object.hasOwn(released, name));
  if (missing.length > 0) {
    throw new FinalFailure(
      `This goal was planned before it declared ${missing.join(", ")}. Plan it again with "sdm replan".`,
    );
  }
  scope.acceptSecrets(Object.fromEntries(names.map((name) => [name, released[name]!])));
}
