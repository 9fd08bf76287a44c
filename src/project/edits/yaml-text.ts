import {
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  parseAllDocuments,
  stringify,
  type Document,
  type Node,
  type ToStringOptions,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { SdmError } from "../../support/errors.js";
import {
  endOf,
  indented,
  insertAt,
  insertItem,
  lineStart,
  removeItem,
  splice,
  startsLine,
  type Bracketed,
  type Span,
} from "./bracketed.js";
import type { DataPath, Difference, Parsed } from "./differences.js";

type Collection = YAMLMap | YAMLSeq;
type Key = string | number;

export function parseYaml(text: string): Parsed[] {
  return parseAllDocuments(text, { keepSourceTokens: true, logLevel: "error" }).map((document) => {
    const [error] = document.errors;
    if (error) {
      const fault = error.message.replace(/ at line \d+[^]*/, "");
      throw new SdmError("invalid", `line ${error.linePos?.[0].line ?? 1} is not valid YAML (${fault})`);
    }
    return {
      data: document.toJS() as unknown,
      apply: (difference) => new YamlText(text, document).apply(difference),
    };
  });
}

function indexOf(collection: Collection, key: Key | undefined): number {
  if (!isMap(collection)) return key as number;
  return collection.items.findIndex(
    (pair) => (isScalar(pair.key) && pair.key.value === null ? "" : String(pair.key)) === key,
  );
}

function childOf(collection: Collection, key: Key): unknown {
  const item = collection.items[indexOf(collection, key)];
  return isPair(item) ? item.value : item;
}

/** Changes a document by cutting into its text, since printing it anew would change its layout. */
class YamlText {
  constructor(
    readonly text: string,
    readonly document: Document,
  ) {}

  apply(difference: Difference): string {
    const { path } = difference;
    // A change behind an alias needs a copy of what the alias stands for.
    const reach = path.findIndex((_key, depth) => !isCollection(this.#nodeAt(path.slice(0, depth))));
    if (reach !== -1) return this.#rewrite(path.slice(0, reach));
    if (difference.kind === "set") return this.#set(path, difference.value);

    const collection = this.#nodeAt(path);
    if (!isCollection(collection)) return this.#rewrite(path);
    const span = this.#spanOf(collection);
    if (collection.flow && isMap(collection) && this.text[span.start] !== "{") {
      // The pair in `[a, b: c]` is a map, and needs braces before it can have more or fewer.
      return splice(this.text, span, `{${this.text.slice(span.start, span.end)}}`);
    }
    const { key } = difference;
    if (difference.kind === "remove") {
      if (collection.flow)
        return removeItem(this.text, this.#bracketed(collection), indexOf(collection, key));
      if (collection.items.length === 1) return this.#set(path, isMap(collection) ? {} : []);
      return this.#removeEntry(collection, indexOf(collection, key));
    }
    const entry = isMap(collection) ? { [key]: difference.value } : [difference.value];
    if (collection.items.length === 0) return this.#set(path, entry);
    const index = isMap(collection) ? indexOf(collection, difference.after) + 1 : (key as number);
    if (!collection.flow) return this.#insertEntry(collection, index, this.#block(entry));
    return insertItem(this.text, this.#bracketed(collection), index, this.#flow(entry).slice(1, -1), " ");
  }

  #nodeAt(path: DataPath): unknown {
    return path.reduce<unknown>((node, key) => childOf(node as Collection, key), this.document.contents);
  }

  #rewrite(path: DataPath): string {
    return this.#set(path, (this.#nodeAt(path) as Node).toJS(this.document));
  }

  #set(path: DataPath, value: unknown): string {
    const { text } = this;
    const node = this.#nodeAt(path);
    const span = isNode(node) ? this.#spanOf(node) : undefined;
    const key = path.at(-1);
    if (key === undefined) return splice(text, span!, this.#block(value));

    const parent = this.#nodeAt(path.slice(0, -1)) as Collection;
    const entry = isMap(parent) ? { [key]: value } : [value];
    const type = isScalar(node) ? node.type : undefined;
    const isQuoted =
      (type === "QUOTE_DOUBLE" || type === "QUOTE_SINGLE") &&
      typeof value === "string" &&
      !value.includes("\n");
    const style: ToStringOptions = isQuoted ? { defaultStringType: type, defaultKeyType: "PLAIN" } : {};
    const isWritten = span !== undefined && span.end > span.start;
    const whole = this.#entrySpan(parent, indexOf(parent, key));
    if (parent.flow) {
      return splice(
        text,
        isWritten ? span : whole,
        this.#flow(isWritten ? [value] : entry, style).slice(1, -1),
      );
    }

    const isInline = isCollection(node) ? node.flow : !type?.startsWith("BLOCK");
    const isFilled = typeof value === "object" && Object.keys(value ?? {}).length > 0;
    const item = this.#block([value], style).replace(/^- +/, "");
    if (isWritten && isInline && !isFilled && !item.includes("\n")) return splice(text, span, item);

    // The comment at the end of the old line moves to the first of the new ones.
    const end = this.#lineEnd(whole.end);
    const lines = this.#block(entry, style).replace(/$/m, () => text.slice(whole.end, end));
    return splice(text, { start: whole.start, end }, indented(lines, this.#indentOf(whole)));
  }

  #insertEntry(collection: Collection, index: number, lines: string): string {
    const first = this.#entrySpan(collection, 0);
    const indent = this.#indentOf(first);
    if (index === 0) return insertAt(this.text, first.start, `${indented(lines, indent)}\n${indent}`);
    const at = this.#lineEnd(this.#entrySpan(collection, index - 1).end);
    return insertAt(this.text, at, indented(`\n${lines}`, indent));
  }

  #removeEntry(collection: Collection, index: number): string {
    const { text } = this;
    const { start, end } = this.#entrySpan(collection, index);
    const nextLine = endOf("[^\\n]*\\n", text, end);
    if (!startsLine(text, start)) {
      // It shares its line with a dash, and what follows moves up beside that.
      return splice(text, { start, end: endOf("\\s*", text, nextLine!)! });
    }
    const from = lineStart(text, start);
    return splice(text, nextLine ? { start: from, end: nextLine } : { start: from - 1, end: text.length });
  }

  /** Without the comments and blank lines that follow it. */
  #spanOf(node: Node): Span {
    const [start, end] = node.range!;
    if (isCollection(node) && !node.flow)
      return { start, end: this.#entrySpan(node, node.items.length - 1).end };
    const keepsBlankLines = /^[|>]\d?\+/.test(this.text.slice(start, start + 3));
    const source = this.text.slice(start, end);
    const kept = keepsBlankLines ? source.replace(/\r?\n$/, "") : source.replace(/(?:\r?\n[ \t]*)+$/, "");
    return { start, end: start + kept.length };
  }

  /** From the key or the dash to the end of the value. */
  #entrySpan(collection: Collection, index: number): Span {
    const item = collection.items[index];
    const parts = (isPair(item) ? [item.key, item.value] : [item]).filter((part) => isNode(part));
    const [first, last] = [this.#spanOf(parts[0]!), this.#spanOf(parts.at(-1)!)];
    const token = collection.srcToken;
    const dashes =
      token?.type === "block-seq"
        ? token.items.flatMap(({ start }) => start.filter(({ type }) => type === "seq-item-ind"))
        : [];
    // The parser places a value that is left out after the spaces that follow its colon or dash.
    const end = last.start === last.end ? this.text.slice(0, last.end).trimEnd().length : last.end;
    return { start: dashes[index]?.offset ?? first.start, end };
  }

  #bracketed(collection: Collection): Bracketed {
    const items = collection.items.map((_item, index) => this.#entrySpan(collection, index));
    return { ...this.#spanOf(collection), items, comment: "#[^\\r\\n]*" };
  }

  #lineEnd(at: number): number {
    return endOf("[^\\r\\n]*", this.text, at)!;
  }

  #indentOf({ start }: Span): string {
    return " ".repeat(start - lineStart(this.text, start));
  }

  #block(value: unknown, style: ToStringOptions = {}): string {
    const nested = /^( *)[^\s#-][^\n]*:\r?\n\1( +)[^\s#]/m.exec(this.text);
    return stringify(value, {
      // Quotes such words as `no`, which many readers would take for false.
      compat: "yaml-1.1",
      aliasDuplicateObjects: false,
      lineWidth: 0,
      doubleQuotedAsJSON: true,
      indent: nested?.[2]?.length ?? 2,
      indentSeq: !/^( *)[^\s#-][^\n]*:\r?\n\1- /m.test(this.text),
      ...style,
    }).replace(/\n$/, "");
  }

  #flow(value: unknown, style: ToStringOptions = {}): string {
    const lines = this.#block(value, { ...style, collectionStyle: "flow", flowCollectionPadding: false });
    return lines.includes("\n") ? JSON.stringify(value) : lines;
  }
}
