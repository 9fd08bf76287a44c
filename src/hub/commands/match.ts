import { SdmError } from "../../support/errors.js";
import { fullNameOf, type Listed } from "./catalog.js";
import type { Values } from "./tables.js";
import { withTimeLimit } from "./time-limit.js";

const MAX_TEXT_LENGTH = 4_000;
/** Chat clients turn straight quotes into curly ones. */
const PAIR = /\s+([\w.-]+)=(?:["“]([^"”]*)["”]|['‘]([^'’]*)['’]|(\S*))(?=\s|$)/gy;

export interface Match {
  listed: Listed;
  given: Values;
  matches?: string[];
}

const normal = (phrase: string): string => phrase.trim().replace(/\s+/g, " ").toLowerCase();

/** Splits `deploy shop env=prod note="at last"` into its words and the values that end it. */
export function splitText(text: string): { phrase: string; given: Values } {
  const spaced = text.trim();
  for (const { index } of spaced.matchAll(/(?<!\s)\s+[\w.-]+=/g)) {
    const rest = spaced.slice(index);
    const pairs = [...rest.matchAll(PAIR)];
    if (pairs.reduce((length, [all]) => length + all.length, 0) < rest.length) continue;
    const values = pairs.map(([, name = "", double, single, bare]) => [name, double ?? single ?? bare ?? ""]);
    return { phrase: spaced.slice(0, index), given: Object.fromEntries(values) as Values };
  }
  return { phrase: spaced, given: {} };
}

/** A machine's command hides a built-in one, and a connected machine's hides an absent one's. */
function theOne<Found extends { listed: Listed }>(found: Found[], asked: string): Found | undefined {
  const rank = ({ listed }: Found): number => (!listed.available ? 0 : listed.machine === null ? 1 : 2);
  const best = found.filter((one) => rank(one) === Math.max(...found.map(rank)));
  if (best.length <= 1) return best[0];
  const names = best.map(({ listed }) => fullNameOf(listed)).join(", ");
  throw new SdmError("invalid", `"${asked}" may be any of ${names}. Use one of those names.`);
}

function named(all: Listed[], name: string): Match | undefined {
  for (const fold of [(text: string) => text, normal]) {
    const found = all.filter((listed) =>
      [listed.command.name, fullNameOf(listed)].map(fold).includes(fold(name)),
    );
    if (found.length === 0) continue;
    return theOne(
      found.map((listed) => ({ listed, given: {} })),
      name,
    );
  }
  return undefined;
}

/** A button means the command of whoever sent it, when several have that name. */
export function matchName(all: Listed[], name: string, sender?: string | null): Match {
  const own = all.find(({ machine, command }) => machine === sender && command.name === name);
  return own ? { listed: own, given: {} } : (named(all, name) ?? refuse(all, name));
}

/** Tries the exact names of machines' commands, then intents, then any name, then intent patterns. */
export function matchText(all: Listed[], text: string): Match {
  if (text.length > MAX_TEXT_LENGTH)
    throw new SdmError("too-large", `A typed command may have ${MAX_TEXT_LENGTH} characters.`);
  return withTimeLimit(() => {
    const { phrase, given } = splitText(text);
    const spelt = all.filter(({ machine, command }) => machine !== null && command.name === phrase);
    const intended = all.filter(({ command }) => command.intent.map(normal).includes(normal(phrase)));
    const best = (spelt.length > 0 ? spelt : intended).map((listed) => ({ listed }));
    const plain = theOne(best, phrase) ?? named(all, phrase);
    if (plain) return { listed: plain.listed, given };
    return byPattern(all, phrase, given) ?? byPattern(all, text.trim(), {}) ?? refuse(all, phrase);
  });
}

/** A named group gives its parameter a value. */
function byPattern(all: Listed[], phrase: string, given: Values): Match | undefined {
  const found = all.flatMap((listed) => {
    const match = listed.command.intent_patterns
      ?.map(({ source, flags }) => new RegExp(source, flags).exec(phrase))
      .find(Boolean);
    if (!match) return [];
    const groups = Object.entries<string | undefined>(match.groups ?? {}).filter(([, value]) => value);
    const matches = Array.from<string | undefined>(match).map((group) => group ?? "");
    return [{ listed, given: { ...(Object.fromEntries(groups) as Values), ...given }, matches }];
  });
  return theOne(found, phrase);
}

function refuse(all: Listed[], asked: string): never {
  const [word = ""] = normal(asked).split(" ");
  const near = all
    .flatMap(({ command }) => (command.intent.length > 0 ? command.intent : [command.name]))
    .filter((phrase) => word.length > 2 && normal(phrase).includes(word))
    .slice(0, 5);
  const hint = near.length > 0 ? `Did you mean: ${near.join(", ")}? Values go after it, as key=value. ` : "";
  throw new SdmError(
    "not-found",
    `There is no command "${asked.slice(0, 200)}". ${hint}"help" lists them all.`,
  );
}
