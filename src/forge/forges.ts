import { SdmError } from "../support/errors.js";
import type { Forge } from "./forge.js";
import { giteaForge } from "./gitea/gitea-forge.js";
import { gitHubForge } from "./github/github-forge.js";

type Environment = Record<string, string | undefined>;

/** Every kind of forge, set up or not: one without credentials still takes webhooks. */
export function forgesFromEnvironment(env: Environment): Forge[] {
  return [
    gitHubForge({
      url: readUrl(env, "SDM_GITHUB_URL", "https://github.example.com/api/v3"),
      token: readToken(env, "GITHUB_TOKEN"),
    }),
    giteaForge({
      url: readUrl(env, "SDM_GITEA_URL", "https://gitea.example.com"),
      token: readToken(env, "GITEA_TOKEN"),
    }),
  ];
}

// These errors never repeat the value, which may hold a secret.

function readUrl(env: Environment, variable: string, example: string): string | undefined {
  const value = env[variable]?.trim();
  if (!value) return undefined;
  const url = URL.canParse(value) ? new URL(value) : undefined;
  if (url?.protocol !== "https:" && url?.protocol !== "http:") {
    throw new SdmError("config", `${variable} must be an http or https address, such as ${example}.`);
  }
  if (url.username || url.password || url.search || url.hash) {
    throw new SdmError(
      "config",
      `${variable} must be an address alone, such as ${example}, with no user, password, query or fragment.`,
    );
  }
  return url.origin + url.pathname.replace(/\/+$/, "");
}

function readToken(env: Environment, variable: string): string | undefined {
  const token = env[variable]?.trim();
  if (!token) return undefined;
  if (/^[\x21-\x7e]+$/.test(token)) return token;
  throw new SdmError("config", `${variable} holds a space or a character that no token has. Copy it again.`);
}
