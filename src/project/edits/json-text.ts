import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { SdmError } from "../../support/errors.js";
import {
  indentAt,
  indented,
  insertAt,
  insertItem,
  isSpreadOut,
  removeItem,
  splice,
  startsLine,
  type Bracketed,
  type Span,
} from "./bracketed.js";
import type { Difference, Parsed } from "./differences.js";

const COMMENT = String.raw`//[^\r\n]*|/\*[^]*?\*/`;

const spanOf = ({ offset, length }: Node): Span => ({ start: offset, end: offset + length });

/** JSON, in which comments and trailing commas are allowed. It has one document, or none if it is blank. */
export function parseJson(text: string): Parsed[] {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) {
    const line = text.slice(0, errors[0].offset).split("\n").length;
    const fault = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&");
    throw new SdmError("invalid", `line ${line} is not valid JSON (${fault.toLowerCase()})`);
  }
  return root ? [{ data: valueOf(root), apply: (difference) => apply(text, root, difference) }] : [];
}

function valueOf({ type, value, children = [] }: Node): unknown {
  if (type === "array") return children.map(valueOf);
  if (type !== "object") return value;
  const fields = children.map(({ children: [key, field] = [] }) => [key!.value as string, valueOf(field!)]);
  return Object.fromEntries(fields);
}

/** Of a key that is there twice, the last counts. */
function indexOf({ children = [] }: Node, key: string | number | undefined): number {
  return typeof key === "number" ? key : children.findLastIndex((field) => field.children![0]!.value === key);
}

function childOf(parent: Node, key: string | number): Node {
  const child = parent.children![indexOf(parent, key)]!;
  return child.type === "property" ? child.children![1]! : child;
}

function apply(text: string, root: Node, difference: Difference): string {
  const node = difference.path.reduce(childOf, root);
  const [first] = root.children ?? [];
  const isOneLine = first !== undefined && !text.slice(root.offset, root.offset + root.length).includes("\n");
  const unit = (first && indentAt(text, first.offset)) || "  ";
  const gap = isOneLine && !/[:,] /.test(text) ? "" : " ";
  const render = (value: unknown, spreadOut: boolean): string => {
    const lines = JSON.stringify(value, refuseNonJson, unit);
    return spreadOut ? lines : lines.replace(/,\n\s*/g, `,${gap}`).replace(/\n\s*/g, "");
  };
  const indent = indentAt(text, node.offset);
  if (difference.kind === "set") {
    const spreadOut = startsLine(text, (node.parent?.type === "property" ? node.parent : node).offset);
    return splice(text, spanOf(node), indented(render(difference.value, spreadOut), indent));
  }

  const children = node.children ?? [];
  const list: Bracketed = { ...spanOf(node), items: children.map(spanOf), comment: COMMENT };
  if (difference.kind === "remove") return removeItem(text, list, indexOf(node, difference.key));

  const { key, after, value } = difference;
  const spreadOut = children.length > 0 ? isSpreadOut(text, list) : !isOneLine;
  const item = (typeof key === "string" ? `${JSON.stringify(key)}:${gap}` : "") + render(value, spreadOut);
  if (children.length > 0) {
    return insertItem(text, list, typeof key === "number" ? key : indexOf(node, after) + 1, item, gap);
  }
  if (!spreadOut) return insertAt(text, list.end - 1, item);
  const inside = { start: text.slice(0, list.end - 1).trimEnd().length, end: list.end - 1 };
  return splice(text, inside, `${indented(`\n${item}`, indent + unit)}\n${indent}`);
}

/** `JSON.stringify` would quietly write something else in their place. */
function refuseNonJson(this: unknown, key: string, value: unknown): unknown {
  const given = (this as Record<string, unknown>)[key];
  const isOdd =
    typeof value === "number" ? !Number.isFinite(value) : /^(function|symbol|bigint)$/.test(typeof value);
  if (isOdd || given !== value) throw new SdmError("invalid", `JSON cannot hold ${String(given)}`);
  return value;
}
