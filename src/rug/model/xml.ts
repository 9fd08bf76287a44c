import { SdmError } from "../../index.js";

/** Where an element is in its text, so that an edit leaves the rest as it was. */
export interface XmlElement {
  name: string;
  start: number;
  end: number;
  /** Between its tags. */
  inner: string;
  /** Its opening tag without the closing `>` or `/>`. */
  opening: string;
  children: XmlElement[];
}

const MARKUP =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<[?!][^>]*>|(<(\/?)([^\s/>]+)(?:"[^"]*"|'[^']*'|[^<>"'])*?)(\/?)>/g;
const ENTITIES = Object.entries({ "&": "&amp;", "<": "&lt;", ">": "&gt;" });

export const escapeXml = (text: string): string =>
  ENTITIES.reduce((result, [sign, entity]) => result.replaceAll(sign, entity), String(text));

export const textIn = (element: XmlElement | undefined): string =>
  ENTITIES.reduceRight(
    (result, [sign, entity]) => result.replaceAll(entity, sign),
    (element?.inner ?? "").replace(/<!--[^]*?-->|<!\[CDATA\[|\]\]>/g, "").trim(),
  );

export function parseXml(text: string, path: string): XmlElement {
  const open: (XmlElement & { innerStart: number })[] = [];
  for (const { 0: tag, 1: opening = "", 2: isClosing, 3: name, 4: isEmpty, index } of text.matchAll(MARKUP)) {
    if (!name) continue;
    const end = index + tag.length;
    if (!isClosing) open.push({ name, opening, start: index, end, innerStart: end, inner: "", children: [] });
    if (!isClosing && !isEmpty) continue;
    const element = open.pop();
    if (element?.name !== name) break;
    Object.assign(element, { end, inner: text.slice(element.innerStart, index) });
    if (open.length === 0) return element;
    open.at(-1)?.children.push(element);
  }
  throw new SdmError("invalid", `${path} is not well-formed XML: its tags do not pair up.`);
}

export const childOf = (element: XmlElement | undefined, ...path: string[]): XmlElement | undefined =>
  path.reduce((parent, name) => parent?.children.find((child) => child.name === name), element);

const indentOf = (text: string, { start }: XmlElement): string =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0] ?? "";

export function withInner(text: string, element: XmlElement, inner: string): string {
  return `${text.slice(0, element.start)}${element.opening}>${inner}</${element.name}>${text.slice(element.end)}`;
}

export function without(text: string, element: XmlElement): string {
  return text.slice(0, element.start).trimEnd() + text.slice(element.end);
}

/** Adds a last child. Each tab at the start of a line of `xml` becomes one level of the document's indentation. */
export function withChild(text: string, parent: XmlElement, xml: string): string {
  const outer = indentOf(text, parent);
  const level = /^[ \t]+(?=<\w)/m.exec(text)?.[0] ?? "    ";
  const lines = xml
    .split("\n")
    .map((line) => `\n${outer}${level}${line.replace(/^\t+/, (tabs) => level.repeat(tabs.length))}`);
  return withInner(text, parent, `${parent.inner.trimEnd()}${lines.join("")}\n${outer}`);
}
