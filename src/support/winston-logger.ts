import picocolors from "picocolors";
import winston from "winston";
import { messageOf } from "./errors.js";
import type { LogFields, Logger } from "./logger.js";
import { maskForProcessLog } from "./process-secrets.js";

export const logLevels = ["error", "warn", "info", "debug"] as const;

export type LogLevel = (typeof logLevels)[number];

export interface LoggerOptions {
  /** Default `info`. */
  level?: LogLevel;
  /** Default standard error. A terminal gets readable lines, and anything else a JSON object a line. */
  stream?: NodeJS.WritableStream & { isTTY?: boolean };
}

interface Entry {
  level: LogLevel;
  message: string;
  fields: LogFields;
}

export function createLogger({ level = "info", stream = process.stderr }: LoggerOptions = {}): Logger {
  const render = stream.isTTY ? readableLine : jsonLine;
  const logger = winston.createLogger({
    level,
    format: winston.format.printf((entry) => render(entry as unknown as Entry)),
    transports: [new winston.transports.Stream({ stream, eol: "\n" })],
  });
  const at =
    (entryLevel: LogLevel) =>
    (message: string, fields: LogFields = {}) => {
      if (logger.isLevelEnabled(entryLevel)) logger.log({ level: entryLevel, message, fields });
    };
  return { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };
}

/** What could move a terminal's cursor, start a line or turn text around. */
const unsafeCharacters = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const escaped = (text: string): string =>
  text.replace(unsafeCharacters, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`);

function toJson(value: unknown): string {
  const plain = (_key: string, field: unknown): unknown => {
    if (typeof field === "bigint") return String(field);
    const stack = (field as Error | null | undefined)?.stack;
    const shown = typeof stack === "string" ? stack : field;
    return typeof shown === "string" ? maskForProcessLog(shown) : shown;
  };
  try {
    return JSON.stringify(value, plain) ?? "null";
  } catch (error) {
    return JSON.stringify(`(not shown: ${messageOf(error)})`);
  }
}

function jsonLine({ level, message, fields }: Entry): string {
  const own = { time: new Date().toISOString(), level, message };
  const members = Object.entries({ ...own, ...fields, ...own })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)}:${toJson(value)}`);
  return escaped(`{${members.join(",")}}`);
}

function readableLine({ level, message, fields }: Entry): string {
  const colors = picocolors.createColors(!process.env.NO_COLOR);
  const paint = { error: colors.red, warn: colors.yellow, info: colors.cyan, debug: colors.dim }[level];
  // Further lines are indented, so that a commit message cannot pass for an entry.
  const indented = (text: string): string =>
    maskForProcessLog(text).split(/\r?\n/).map(escaped).join("\n    ");
  const details = Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const text = typeof value === "string" ? value : ((value as Error | null)?.stack ?? toJson(value));
      return colors.dim(indented(` ${key}=${text}`));
    });
  const time = colors.dim(new Date().toTimeString().slice(0, 8));
  return `${time} ${paint(level.padEnd(5))} ${indented(message)}${details.join("")}`;
}
