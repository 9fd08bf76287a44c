import {
  isExecutableDefinitionNode,
  Kind,
  type DocumentNode,
  type FragmentDefinitionNode,
  type SelectionSetNode,
} from "graphql";
import { SdmError } from "../../support/errors.js";

export const MAX_QUERY_LENGTH = 64 * 1024;
export const MAX_TOKENS = 8_000;
export const MAX_DEPTH = 16;
/** With every fragment written out. */
const MAX_SELECTIONS = 1_000;
export const DEFAULT_PAGE = 100;
export const MAX_PAGE = 1_000;
/** Each field and list item of a result counts one, and so do each `CHARACTERS_PER_VALUE` of its text. */
export const MAX_VALUES = 200_000;
export const CHARACTERS_PER_VALUE = 100;

export type Fragments = ReadonlyMap<string, FragmentDefinitionNode>;

/** Runs before validation, which takes more than linear time, and stops at the first excess. */
export function checkShape({ definitions }: DocumentNode, fragments: Fragments): void {
  let count = 0;
  const visited = new Set<SelectionSetNode>();
  const visit = (set: SelectionSetNode, depth: number, inIntrospection: boolean): void => {
    if (depth > MAX_DEPTH) {
      throw new SdmError("too-large", `The query is nested deeper than the depth limit of ${MAX_DEPTH}.`);
    }
    visited.add(set);
    for (const selection of set.selections) {
      if (++count > MAX_SELECTIONS) {
        throw new SdmError("too-large", `The query selects more than the limit of ${MAX_SELECTIONS} fields.`);
      }
      const field = selection.kind === Kind.FIELD ? selection : undefined;
      const name = field?.name.value;
      // Its values are not counted, so aliases could multiply them without a limit.
      if (field?.alias && (inIntrospection || name === "__schema")) {
        throw new SdmError("invalid", `Introspection takes no aliases. Remove "${field.alias.value}:".`);
      }
      const inner = selection.kind === Kind.FRAGMENT_SPREAD ? fragments.get(selection.name.value) : selection;
      if (!inner?.selectionSet) continue;
      visit(
        inner.selectionSet,
        field ? depth + 1 : depth,
        inIntrospection || name === "__schema" || name === "__type",
      );
    }
  };
  // A fragment that no operation uses is validated all the same.
  for (const kind of [Kind.OPERATION_DEFINITION, Kind.FRAGMENT_DEFINITION]) {
    for (const node of definitions.filter(isExecutableDefinitionNode)) {
      if (node.kind === kind && !visited.has(node.selectionSet)) visit(node.selectionSet, 1, false);
    }
  }
}

export const resultTooLarge = (): SdmError =>
  new SdmError(
    "too-large",
    `The result is over the limit of ${MAX_VALUES} values. Ask for shorter pages or fewer fields.`,
  );
