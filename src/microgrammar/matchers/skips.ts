import type { Matcher } from "../engine/matcher.js";
import type { FieldOf, Term, ValueOf } from "../types.js";
import { SkipTo, TakeUntil } from "./break.js";
import { toMatcher } from "./concat.js";

/** The text before `target`, or to the end of the input. It may be empty, and leaves `target` unconsumed. */
export function takeUntil(target: Term): Matcher<string> {
  return new TakeUntil(toMatcher(target, "The target of takeUntil()"));
}

/** Consumes text through `target`, and gives its value. */
export function skipTo<const X extends Term>(target: X): Matcher<ValueOf<X>, FieldOf<X>> {
  return new SkipTo(toMatcher(target, "The target of skipTo()"));
}

/** Like `skipTo`, but fails if `forbidden` comes first. */
export function yadaYadaThenThisButNotThat<const X extends Term>(
  target: X,
  forbidden: Term,
): Matcher<ValueOf<X>, FieldOf<X>> {
  return new SkipTo(
    toMatcher(target, "The target of yadaYadaThenThisButNotThat()"),
    toMatcher(forbidden, "The forbidden term of yadaYadaThenThisButNotThat()"),
  );
}
