import { XmlElement, XmlText, parseXml } from "@rgrove/parse-xml";
import { SdmError, type File } from "../../index.js";

export type { XmlElement };

export function parseRoot(text: string, path: string): XmlElement {
  try {
    // Maven knows HTML's entities. A comment that is kept parts the text around it, so no edit spans one.
    const options = { includeOffsets: true, preserveComments: true, ignoreUndefinedEntities: true };
    return parseXml(text, options).root!;
  } catch (cause) {
    throw new SdmError("invalid", `Cannot read ${path}: ${(cause as Error).message.split("\n")[0]}`, {
      cause,
    });
  }
}

/** The elements at a path such as `modules/module`. A `*` stands for any name. */
export function select(from: XmlElement, path: string): XmlElement[] {
  const step = (found: XmlElement[], name: string): XmlElement[] =>
    found.flatMap(childrenOf).filter((child) => name === "*" || child.name === name);
  return path.split("/").reduce(step, [from]);
}

export const textAt = (from: XmlElement, path: string): string | undefined =>
  select(from, path)[0]?.text.trim();

export const childrenOf = (element: XmlElement): XmlElement[] =>
  element.children.filter((node) => node instanceof XmlElement);

export const descendantsOf = (element: XmlElement): XmlElement[] =>
  childrenOf(element).flatMap((child) => [child, ...descendantsOf(child)]);

const escaped = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** An XML file whose edits change nothing but the values that they name. */
export class XmlFile {
  readonly root: XmlElement;
  readonly #edits = new Map<number, { end: number; text: string }>();

  private constructor(
    readonly file: File,
    private readonly source: string,
  ) {
    this.root = parseRoot(source, file.path);
  }

  static async read(file: File): Promise<XmlFile> {
    return new XmlFile(file, await file.getContent());
  }

  setText(element: XmlElement, value: string): void {
    if (element.text.trim() === value) return;
    const texts = element.children.filter((node) => node instanceof XmlText && node.text.trim() !== "");
    if (texts.length === 0) {
      const text = `<${element.name}>${escaped(value)}</${element.name}>`;
      this.#edits.set(element.start, { end: element.end, text });
    }
    for (const [index, { start, end }] of texts.entries()) {
      const text = this.source
        .slice(start, end)
        .replace(/\S(.*\S)?/s, () => (index === 0 ? escaped(value) : ""));
      this.#edits.set(start, { end, text });
    }
  }

  /** Adds an element after another, laid out as that one is. */
  addAfter({ start, end }: XmlElement, name: string, value: string): void {
    const gap = /\r?\n[ \t]*$/.exec(this.source.slice(0, start))?.[0] ?? "";
    const text = `${this.#edits.get(end)?.text ?? ""}${gap}<${name}>${escaped(value)}</${name}>`;
    this.#edits.set(end, { end, text });
  }

  async save(): Promise<void> {
    if (this.#edits.size === 0) return;
    const lastFirst = [...this.#edits].sort(([a], [b]) => b - a);
    await this.file.setContent(
      lastFirst.reduce(
        (all, [start, { end, text }]) => all.slice(0, start) + text + all.slice(end),
        this.source,
      ),
    );
  }
}
