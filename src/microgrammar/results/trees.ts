import { positionsIn, describePosition } from "../position.js";
import type { DismatchReport, MatchExplanationTreeNode, TreeNode } from "./types.js";

type Node = MatchExplanationTreeNode;

export function successNode($name: string, $offset: number, $value: string, $children: Node[] = []): Node {
  return { successful: true, $name, $offset, $value, $children };
}

export function failureNode($name: string, $offset: number, reason: string, $children: Node[] = []): Node {
  return { successful: false, reason, $name, $offset, $value: "", $children };
}

/** A failure that lies with the matcher itself. */
export function expectationNode(name: string, offset: number, expected: string, text: string): Node {
  return { ...failureNode(name, offset, `Expected ${expected}, saw ${sample(text, offset)}`), expected };
}

/** The node for skipped whitespace, if there was any. */
export function whitespaceNodes(text: string, start: number, end: number): Node[] {
  return end > start ? [successNode("Whitespace", start, text.slice(start, end))] : [];
}

const SAMPLE_LENGTH = 20;

function sample(text: string, offset: number): string {
  if (offset >= text.length) return "the end of the input";
  const seen = JSON.stringify(text.slice(offset, offset + SAMPLE_LENGTH));
  return offset + SAMPLE_LENGTH < text.length ? `${seen}...` : seen;
}

/** A parse tree is an explanation without the failed tries. */
export function toParseTree({ $name, $value, $offset, $children }: Node): TreeNode {
  return { $name, $value, $offset, $children: $children.filter((node) => node.successful).map(toParseTree) };
}

/** Blames the failures that got furthest into the text: the likeliest place of the mistake. */
export function toDismatchReport(explanationTree: Node, text: string): DismatchReport {
  let offset = 0;
  const found = new Set<string>();
  const visit = (node: Node): void => {
    if (node.expected === undefined) return node.$children.forEach(visit);
    if (node.$offset > offset) found.clear();
    if (node.$offset >= offset) found.add(node.expected);
    offset = Math.max(offset, node.$offset);
  };
  visit(explanationTree);

  const expected = found.size > 0 ? [...found] : ["a match"];
  const position = positionsIn(text)(offset);
  const description = `Expected ${expected.join(" or ")} at ${describePosition(position)}, but saw ${sample(text, offset)}.`;
  return { description, expected, offset, ...position, explanationTree };
}

/** Draws a line for each node: a face, the name, then the reason or the text. */
export function stringifyExplanationTree(tree: Node): string {
  const lines: string[] = [];
  const draw = (node: Node, branch: string, indent: string): void => {
    const children = node.$children ?? [];
    const detail = node.reason ?? `[${node.$value.replaceAll("\r", "\\r").replaceAll("\n", "\\n")}]`;
    const stem = children.length > 0 ? "┬" : "─";
    lines.push(`${branch}${stem} ${node.successful ? "☻" : "☹"}${node.$name} ${detail}`);
    children.forEach((child, index) => {
      const last = index === children.length - 1;
      draw(child, indent + (last ? "└─" : "├─"), indent + (last ? "  " : "│ "));
    });
  };
  draw(tree, "", "");
  return lines.join("\n");
}
