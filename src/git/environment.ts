import { cleanEnvironment } from "../support/process/run.js";
import type { GitPerson } from "./types.js";

export type Environment = Record<string, string | undefined>;
export type GitSetting = readonly [key: string, value: string];

const FIXED_VARIABLES = {
  LC_ALL: "C",
  GIT_TERMINAL_PROMPT: "0",
  GIT_ASKPASS: "",
  SSH_ASKPASS_REQUIRE: "never",
  GCM_INTERACTIVE: "never",
  GIT_ALLOW_PROTOCOL: "file:git:http:https:ssh",
  GIT_NO_REPLACE_OBJECTS: "1",
  GIT_OPTIONAL_LOCKS: "0",
};

const FIXED_SETTINGS: GitSetting[] = [
  ["core.hooksPath", "/dev/null"],
  ["core.fsmonitor", ""],
  ["gc.auto", "0"],
  ["maintenance.auto", "false"],
];

/** Git's variables that say how to reach a remote. The rest, such as GIT_DIR in a hook, would mislead it. */
const INHERITED_GIT_VARIABLE =
  /^GIT_(SSH|SSL_|PROXY_|HTTP_|EXEC_PATH$|CONFIG_(GLOBAL|SYSTEM|NOSYSTEM|COUNT|KEY_\d+|VALUE_\d+)$)/;

/** For our own repositories: no setting of the user or the host applies, and no secret is passed on. */
export function isolatedEnvironment(): Environment {
  return withSettings(
    {
      ...cleanEnvironment(),
      ...FIXED_VARIABLES,
      GIT_CONFIG_GLOBAL: "/dev/null",
      GIT_CONFIG_NOSYSTEM: "1",
      GIT_ATTR_NOSYSTEM: "1",
    },
    [...FIXED_SETTINGS, ["core.attributesFile", "/dev/null"], ["core.excludesFile", "/dev/null"]],
  );
}

/** For remotes and the user's repositories: their credential helper, ssh, proxy and ignore settings apply. */
export function userEnvironment(): Environment {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(GIT|SDM)_/.test(name) || INHERITED_GIT_VARIABLE.test(name),
  );
  return withSettings({ ...Object.fromEntries(inherited), ...FIXED_VARIABLES }, FIXED_SETTINGS);
}

/** Adds settings that outrank every config file, and that no process listing shows. */
export function withSettings(environment: Environment, settings: readonly GitSetting[]): Environment {
  const result = { ...environment };
  let count = Number(environment.GIT_CONFIG_COUNT) || 0;
  for (const [key, value] of settings) {
    result[`GIT_CONFIG_KEY_${count}`] = key;
    result[`GIT_CONFIG_VALUE_${count++}`] = value;
  }
  return { ...result, GIT_CONFIG_COUNT: String(count) };
}

export const OUR_IDENTITY: GitPerson = { name: "open-sdm", email: "open-sdm@localhost" };

/** Lets git commit on a host that has no identity set. */
export function identityVariables(author: GitPerson = OUR_IDENTITY): Environment {
  return {
    GIT_AUTHOR_NAME: author.name,
    GIT_AUTHOR_EMAIL: author.email,
    GIT_COMMITTER_NAME: OUR_IDENTITY.name,
    GIT_COMMITTER_EMAIL: OUR_IDENTITY.email,
  };
}
