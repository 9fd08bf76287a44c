import * as Xml from "@rgrove/parse-xml";
import { SdmError } from "../../index.js";

/** Where an element is in its text, so that an edit leaves the rest as it was. */
export interface XmlElement {
  name: string;
  start: number;
  end: number;
  /** Without markup, and trimmed. */
  text: string;
  /** Between its tags, as it is written. */
  inner: string;
  /** Its opening tag without the closing `>` or `/>`. */
  opening: string;
  children: XmlElement[];
}

export const escapeXml = (text: string): string =>
  String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export const textIn = (element: XmlElement | undefined): string => element?.text ?? "";

export function parseXml(source: string, path: string): XmlElement {
  const elementOf = ({ name, start, end, text, children }: Xml.XmlElement): XmlElement => {
    const [, opening = "", inner = ""] =
      /^((?:"[^"]*"|'[^']*'|[^>"'])*?)\/?>(?:([^]*)<\/[^<]*)?$/.exec(source.slice(start, end)) ?? [];
    const elements = children.filter((node) => node instanceof Xml.XmlElement);
    return { name, start, end, opening, inner, text: text.trim(), children: elements.map(elementOf) };
  };
  try {
    // Maven knows HTML's entities.
    return elementOf(Xml.parseXml(source, { includeOffsets: true, ignoreUndefinedEntities: true }).root!);
  } catch (cause) {
    throw new SdmError(
      "invalid",
      `${path} is not well-formed XML: ${(cause as Error).message.split("\n")[0]}`,
      { cause },
    );
  }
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
