import type { MatchExplanationTreeNode } from "../../../../../src/microgrammar/index.js";

export interface Tree {
  name: string;
  /** The text that it matched, or why it did not. */
  detail: string;
  isFailed: boolean;
  children: Tree[];
  /** How many more children it has. */
  more: number;
}

const MAX_NODES = 300;
const MAX_DETAIL = 120;

export const shortened = (text: string): string =>
  text.length > MAX_DETAIL ? `${text.slice(0, MAX_DETAIL)}…` : text;

/** Small enough to draw: no whitespace, and a step shares a row with the matcher that is all it holds. */
export function treeOf(root: MatchExplanationTreeNode): Tree {
  let room = MAX_NODES;
  const visit = (node: MatchExplanationTreeNode): Tree => {
    room--;
    const [only, other] = node.$children;
    const isStep =
      node !== root && node.successful && only?.successful && !other && only.$value === node.$value;
    const all = (isStep ? only : node).$children.filter(
      ({ $name, $value, successful }) =>
        $name !== "Whitespace" && (successful ? $value !== "" || !$name.startsWith("_") : !root.successful),
    );
    // What failed is the point of the tree, so it is never left out.
    const children = all.flatMap((child) =>
      room > 0 || (!child.successful && !node.successful) ? [visit(child)] : [],
    );
    return {
      name: /^_\d+$/.test(node.$name) ? "literal" : shortened(node.$name),
      detail: node.reason?.replace(/ at step '_\d+'$/, "") ?? shortened(node.$value),
      isFailed: !node.successful,
      children,
      more: all.length - children.length,
    };
  };
  return visit(root);
}
