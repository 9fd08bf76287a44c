import { Kind, type FragmentDefinitionNode, type SelectionSetNode } from "graphql";
import { SdmError } from "../../support/errors.js";

export const MAX_QUERY_LENGTH = 64 * 1024;
export const MAX_TOKENS = 8_000;
export const MAX_DEPTH = 16;
/** With every fragment written out. */
export const MAX_SELECTIONS = 1_000;
export const DEFAULT_PAGE = 100;
export const MAX_PAGE = 1_000;
/** Each field and list item of a result counts one, and so do each `CHARACTERS_PER_VALUE` of its text. */
export const MAX_VALUES = 200_000;
export const CHARACTERS_PER_VALUE = 100;

export type Fragments = ReadonlyMap<string, FragmentDefinitionNode>;

/** Runs before validation, which takes more than linear time, and stops at the first excess. */
export function checkShape(roots: readonly SelectionSetNode[], fragments: Fragments): void {
  let count = 0;
  const visit = ({ selections }: SelectionSetNode, depth: number): void => {
    if (depth > MAX_DEPTH) {
      throw new SdmError("too-large", `The query is nested deeper than the depth limit of ${MAX_DEPTH}.`);
    }
    for (const selection of selections) {
      if (++count > MAX_SELECTIONS) {
        throw new SdmError("too-large", `The query selects more than the limit of ${MAX_SELECTIONS} fields.`);
      }
      const inner = selection.kind === Kind.FRAGMENT_SPREAD ? fragments.get(selection.name.value) : selection;
      if (inner?.selectionSet) visit(inner.selectionSet, selection.kind === Kind.FIELD ? depth + 1 : depth);
    }
  };
  for (const root of roots) visit(root, 1);
}

export const resultTooLarge = (): SdmError =>
  new SdmError(
    "too-large",
    `The result is over the limit of ${MAX_VALUES} values. Ask for shorter pages or fewer fields.`,
  );
