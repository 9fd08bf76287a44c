import { resolve, type Capture } from "./engine/tape.js";
import { MicrogrammarError } from "./errors.js";
import { SequenceMatch } from "./results/match.js";
import type { PatternMatch } from "./results/types.js";

interface Replaceable {
  /** Replaces all the text that this stands for. */
  replaceAll(text: string): void;
}

type EditableValue<V> = V extends object ? Editable<V> : V | string;

/** A value whose parts can be set, as text. */
export type Editable<T> = { -readonly [K in keyof T]: EditableValue<T[K]> } & Replaceable;

export type UpdatableMatch<T> = Editable<T> & {
  /** The whole content, with every edit so far. */
  newContent(): string;
};

/** A stretch of the content that can be replaced, whole or through its parts. */
class Slot {
  replacement: string | undefined;
  readonly children: Slot[] = [];

  constructor(
    readonly name: string,
    readonly start: number,
    readonly end: number,
    private readonly parent?: Slot,
  ) {
    parent?.children.push(this);
  }

  replace(value: unknown): void {
    if (!["string", "number", "boolean", "bigint"].includes(typeof value)) {
      throw new MicrogrammarError(
        "bad-update",
        `Set ${this.name} to text, a number or a boolean. "" removes it.`,
      );
    }
    for (let outer = this.parent; outer; outer = outer.parent) {
      if (outer.replacement === undefined) continue;
      throw new MicrogrammarError(
        "bad-update",
        `Cannot set ${this.name}: ${outer.name} was already replaced whole.`,
      );
    }
    this.replacement = String(value);
  }

  /** Adds the outermost replaced slots. */
  collectEdits(edits: Slot[]): void {
    if (this.replacement !== undefined) edits.push(this);
    else for (const child of this.children) child.collectEdits(edits);
  }
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** `value`, with a setter for each part that came from the text; or `value` itself if it has no such parts. */
function viewOf(value: unknown, { reader, tape, node }: Capture, slot: Slot): unknown {
  const members = reader.members(tape, node);
  if (members === undefined || !isObject(value)) return value;
  const view = Array.isArray(value) ? [] : {};
  for (const [name, member] of members) {
    const target = resolve(member);
    const part = new Slot(`"${name}"`, target.tape.start(target.node), target.tape.end(target.node), slot);
    const original = viewOf((value as Record<string, unknown>)[name], target, part);
    let written: unknown;
    Object.defineProperty(view, name, {
      enumerable: true,
      get: () => written ?? original,
      set: (text: unknown) => {
        part.replace(text);
        written = text;
      },
    });
  }
  return withMethod(view, "replaceAll", (text: string) => slot.replace(text));
}

/** A term of the same name takes precedence. */
function withMethod(view: object, name: string, method: unknown): object {
  return Object.hasOwn(view, name) ? view : Object.defineProperty(view, name, { value: method });
}

/** Edits to several matches of one text, made in any order. */
export class Updatable<T> {
  readonly matches: UpdatableMatch<T>[];
  private readonly slots: Slot[] = [];

  constructor(
    matches: readonly PatternMatch<T>[],
    private readonly content: string,
  ) {
    this.matches = matches.map((match) => this.track(match));
  }

  /** The content with every edit so far. */
  updated(): string {
    const edits: Slot[] = [];
    for (const slot of this.slots) slot.collectEdits(edits);
    edits.sort((a, b) => a.start - b.start || a.end - b.end);

    let result = "";
    let offset = 0;
    for (const { name, start, end, replacement } of edits) {
      if (start < offset) {
        throw new MicrogrammarError(
          "bad-update",
          `The edit of ${name} at offset ${start} overlaps another edit.`,
        );
      }
      result += this.content.slice(offset, start) + replacement;
      offset = end;
    }
    return result + this.content.slice(offset);
  }

  private track(match: PatternMatch<T>): UpdatableMatch<T> {
    const capture = SequenceMatch.captureOf(match);
    if (capture === undefined) {
      throw new MicrogrammarError(
        "bad-update",
        "Only a grammar's own match can be updated, not a copy or a failure.",
      );
    }
    const { reader, tape, node } = capture;
    const start = tape.start(node);
    if (typeof this.content !== "string" || !this.content.startsWith(tape.text(node), start)) {
      throw new MicrogrammarError(
        "bad-update",
        `The content does not hold the match at offset ${start}. Pass the text that the match was found in.`,
      );
    }
    const slot = new Slot("the match", start, tape.end(node));
    this.slots.push(slot);
    const view = viewOf(reader.value(tape, node), capture, slot) as object;
    return withMethod(view, "newContent", () => this.updated()) as UpdatableMatch<T>;
  }
}
