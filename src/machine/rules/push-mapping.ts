import type { Goals } from "../goals/goals.js";
import type { PushListenerInvocation } from "../triggers/invocation.js";

export type NeverMatch = null;

/** Ends the first-match list that it is in, with no value. A list around that one carries on. */
export const DoNotSetAnyGoals: NeverMatch = null;

/** Decides something about a push. Undefined means that it has no value for this one. */
export interface PushMapping<V> {
  readonly name: string;
  valueForPush(invocation: PushListenerInvocation): Promise<V | undefined | NeverMatch>;
}

/** Wherever a mapping is taken, its method may also have the name that later Atomist releases gave it. */
export type AnyPushMapping<V> =
  | PushMapping<V>
  | {
      readonly name: string;
      mapping(invocation: PushListenerInvocation): Promise<V | undefined | NeverMatch>;
    };

export type PushTest = PushMapping<boolean>;

export type GoalSetter = PushMapping<Goals>;

export const isPushMapping = (value: unknown): value is AnyPushMapping<unknown> =>
  typeof value === "object" &&
  value !== null &&
  ["valueForPush", "mapping"].some((method) => typeof Reflect.get(value, method) === "function");
