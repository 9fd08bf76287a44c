import Mustache from "mustache";
import { unsupported } from "./members.js";

export const TEMPLATE_SUFFIX = /_?\.(mustache|vm)$/;

const escape = (value: unknown): string =>
  String(value).replace(
    /[&<>"']/g,
    (sign) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" })[sign] ?? "&#39;",
  );

/** The template's suffix picks the engine. */
export function render(template: string, text: string, values: object): string {
  if (template.endsWith(".mustache")) return Mustache.render(text, values, {}, { escape });
  if (!template.endsWith(".vm")) throw unsupported(`The template ${template}`, "Name it *.mustache.");
  const [directive] = /#\{?(if|foreach|set|macro|parse|include|define|evaluate)\}?\s*\(/.exec(text) ?? [];
  if (directive) throw unsupported(`The Velocity directive ${directive}...) in ${template}`, "Use Mustache.");
  return text.replace(
    /\$(!?)(?:\{(\w+)\}|([a-zA-Z]\w*))/g,
    (reference, quiet: string, braced?: string, bare?: string) => {
      const name = braced ?? bare ?? "";
      const value =
        name in Object.prototype ? undefined : (values as Record<string, string | undefined>)[name];
      return String(value ?? (quiet ? "" : reference));
    },
  );
}
