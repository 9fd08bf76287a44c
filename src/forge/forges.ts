import { SdmError } from "../support/errors.js";
import type { Forge, ForgeKind } from "./forge.js";
import { gitea } from "./gitea/gitea-forge.js";
import { gitHub } from "./github/github-forge.js";

export const forgeKinds: readonly ForgeKind[] = [gitHub, gitea];

export function forgeKind(name: string): ForgeKind {
  const found = forgeKinds.find(({ kind }) => kind === name.toLowerCase());
  if (found) return found;
  const kinds = forgeKinds.map(({ kind }) => kind).join(" or ");
  throw new SdmError("usage", `The kind of forge must be ${kinds}.`);
}

/** Every kind of forge, set up or not: one without credentials still takes webhooks. */
export const forgesFromEnvironment = (env: Record<string, string | undefined>): Forge[] =>
  forgeKinds.map((kind) => {
    const { url, token } = kind.variables;
    return kind.create({ url: readUrl(env[url], url, kind), token: readToken(env[token], token) });
  });

// These errors never repeat the value, which may hold a secret.

type Given = string | null | undefined;

export function readUrl(
  given: Given,
  setting: string,
  { exampleUrl: example }: ForgeKind,
): string | undefined {
  const value = given?.trim();
  if (!value) return undefined;
  const url = URL.canParse(value) ? new URL(value) : undefined;
  if (url?.protocol !== "https:" && url?.protocol !== "http:") {
    throw new SdmError("config", `${setting} must be an http or https address, such as ${example}.`);
  }
  if (url.username || url.password || url.search || url.hash) {
    throw new SdmError(
      "config",
      `${setting} must be an address alone, such as ${example}, with no user, password, query or fragment.`,
    );
  }
  return url.origin + url.pathname.replace(/\/+$/, "");
}

export function readToken(given: Given, setting: string): string | undefined {
  const token = given?.trim();
  if (!token) return undefined;
  if (/^[\x21-\x7e]+$/.test(token)) return token;
  throw new SdmError("config", `${setting} holds a space or a character that no token has. Copy it again.`);
}
