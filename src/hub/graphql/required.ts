import { Kind, type SelectionSetNode } from "graphql";
import type { Fragments } from "./limits.js";

type ResultObject = Record<string, unknown>;

/** Applies `@required` in place, from the leaves up. False means that `object` itself must go. */
export function keepsRequired(object: ResultObject, set: SelectionSetNode, fragments: Fragments): boolean {
  let keep = true;
  for (const selection of set.selections) {
    if (selection.kind !== Kind.FIELD) {
      // The schema has no unions or interfaces, so every fragment applies.
      const inner = selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value);
      if (inner && !keepsRequired(object, inner.selectionSet, fragments)) keep = false;
      continue;
    }
    const key = (selection.alias ?? selection.name).value;
    if (!(key in object)) continue;
    const { selectionSet } = selection;
    if (selectionSet) {
      const stays = (child: unknown): boolean =>
        child === null || keepsRequired(child as ResultObject, selectionSet, fragments);
      const value = object[key];
      object[key] = Array.isArray(value) ? value.filter(stays) : stays(value) ? value : null;
    }
    const isRequired = selection.directives?.some(({ name }) => name.value === "required");
    if (isRequired && isEmpty(object[key])) keep = false;
  }
  return keep;
}

const isEmpty = (value: unknown): boolean => value === null || (Array.isArray(value) && value.length === 0);
