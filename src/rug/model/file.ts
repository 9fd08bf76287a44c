import { posix } from "node:path";
import { type Draft, normalPath } from "./draft.js";
import { javaRegex, replaceMatches } from "./java-regex.js";
import { withLineEndsOf, withPlainLineEnds } from "./line-ends.js";

/** What files and folders share. */
export abstract class Artifact {
  constructor(
    protected readonly draft: Draft,
    public path: string,
  ) {}

  get name(): string {
    return posix.basename(this.path);
  }

  nodeName(): string {
    return this.name;
  }
}

export class RugDirectory extends Artifact {}

/** Rug's `File`. */
export class RugFile extends Artifact {
  get filename(): string {
    return this.name;
  }

  get content(): string {
    return this.draft.read(this.path);
  }

  setContent(text: string): void {
    if (typeof text !== "string")
      throw new TypeError(`The content of ${this.path} must be text, not ${typeof text}.`);
    this.draft.edit(this.path, text);
  }

  append(text: string): void {
    this.setContent(this.content + text);
  }

  prepend(text: string): void {
    this.setContent(text + this.content);
  }

  contains(text: string): boolean {
    return this.content.includes(withLineEndsOf(this.content, text));
  }

  containsMatch(pattern: string): boolean {
    return javaRegex(pattern).test(withPlainLineEnds(this.content, pattern));
  }

  firstMatch(pattern: string): string {
    return javaRegex(pattern).exec(withPlainLineEnds(this.content, pattern))?.[0] ?? "";
  }

  replace(literal: string, replacement: string): void {
    const { content } = this;
    if (literal !== "")
      this.setContent(content.replaceAll(withLineEndsOf(content, literal), () => replacement));
  }

  regexpReplace(pattern: string, replacement: string): void {
    const text = withPlainLineEnds(this.content, pattern);
    const replaced = replaceMatches(text, pattern, replacement);
    if (replaced !== text) this.setContent(replaced);
  }

  underPath(folder: string): boolean {
    return this.path.startsWith(folder);
  }

  setName(name: string): void {
    this.setPath(posix.join(posix.dirname(this.path), name));
  }

  setPath(path: string): void {
    const to = normalPath(path);
    if (to === this.path) return;
    this.draft.copy(this.draft, this.path, to);
    this.draft.remove(this.path);
    this.path = to;
  }
}
