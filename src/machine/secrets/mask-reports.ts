import { inspect } from "node:util";
import { codeOf, messageOf } from "../../support/errors.js";
import type { Masker } from "../../support/masking.js";

/** Masks every text in a goal's progress or result. It comes before their parsing, which cuts long texts. */
export function maskReport(masker: Masker, report: unknown): unknown {
  if (typeof report !== "object" || report === null || Array.isArray(report)) return report;
  const masked = (value: unknown): unknown => (typeof value === "string" ? masker.text(value) : value);
  const link = (value: unknown): unknown => {
    const { label, url } = Object(value) as Record<string, unknown>;
    return { label: masked(label), url: masked(url) };
  };
  const { code, state, message, description, phase, data, externalUrls } = report as Record<string, unknown>;
  const fields = {
    code,
    state,
    message: masked(message),
    description: masked(description),
    phase: masked(phase),
    data: masked(data),
    externalUrls: Array.isArray(externalUrls) ? externalUrls.map(link) : externalUrls,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

/** The error itself if no secret is anywhere in it, and otherwise a copy of its message, stack and code. */
export function maskError(masker: Masker, error: unknown): unknown {
  const shown = inspect(error, { depth: 8, maxStringLength: null, maxArrayLength: null });
  if (masker.text(shown) === shown) return error;
  const { name = "Error", stack } = Object(error) as Partial<Error>;
  return Object.assign(new Error(masker.text(messageOf(error))), {
    name,
    stack: masker.text(String(stack)),
    code: codeOf(error),
  });
}
