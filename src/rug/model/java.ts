import { posix } from "node:path";
import { RugFile } from "./file.js";
import { refusingOthers } from "./members.js";

const COMMENT_OR_LITERAL = /\/\/.*|\/\*[^]*?\*\/|"""[^]*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;

/** The code with its comments and literals blanked out, so that offsets stay. */
const codeOf = (text: string): string =>
  text.replace(COMMENT_OR_LITERAL, (found) => " ".repeat(found.length));

/** Rug's `JavaSource`, as far as generators need it to move a seed's code. */
export class JavaSource extends RugFile {
  pkg(): string {
    return this.#declaration()?.[0] ?? "";
  }

  movePackage(to: string): void {
    const { content } = this;
    const { 0: from = "", index = 0 } = this.#declaration() ?? {};
    this.setContent(
      from
        ? content.slice(0, index) + to + content.slice(index + from.length)
        : `package ${to};\n\n${content}`,
    );
    const folder = `/${posix.dirname(this.path)}/`;
    const ending = posix.join("/", ...from.split("."), "/");
    if (folder.endsWith(ending))
      this.setPath(posix.join(folder.slice(0, -ending.length), ...to.split("."), this.name));
  }

  #declaration(): RegExpExecArray | null {
    return /(?<=\bpackage\s+)[\w$.]+/.exec(codeOf(this.content));
  }
}

/** Rug's `JavaType`: a class, interface or enum. */
class JavaType {
  readonly #source: JavaSource;

  constructor(
    source: JavaSource,
    public name: string,
  ) {
    this.#source = source;
  }

  pkg(): string {
    return this.#source.pkg();
  }

  movePackage(to: string): void {
    this.#source.movePackage(to);
  }

  /** Renames it within its own file, and the file with it. */
  rename(to: string): void {
    const { content } = this.#source;
    const code = codeOf(content);
    this.#source.setContent(
      content.replace(/[\w$]+/g, (word, index: number) =>
        word === this.name && code[index] !== " " ? to : word,
      ),
    );
    if (this.#source.name === `${this.name}.java`) this.#source.setName(`${to}.java`);
    this.name = to;
  }

  renameByReplace(part: string, replacement: string): void {
    this.rename(this.name.replaceAll(part, () => replacement));
  }
}

export function javaTypesIn(source: JavaSource): object[] {
  const names = codeOf(source.content).match(/(?<=(?<![.\w$])(?:class|interface|enum)\s+)[\w$]+/g) ?? [];
  return names.map((name) => refusingOthers("JavaType", new JavaType(source, name)));
}
