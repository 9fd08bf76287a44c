import { Option, type Command } from "commander";
import type { AuditOptions } from "../access/audit.js";
import type { NewKeyOptions } from "../access/keys.js";
import type { ScopedOptions } from "../access/secrets.js";
import type { HubOptions } from "../remote/find-hub.js";
import { hubCommand, repeatable, wholeNumber, withExamples } from "./options.js";

export function accessCommands(program: Command): void {
  secretCommands(program);
  keyCommands(program);
}

const secrets = () => import("../access/secrets.js");

const withScope = (command: Command): Command =>
  command
    .option("--repo <glob>", "only for these repositories, as OWNER/REPO")
    .option("--branch <glob>", "only for commits on these branches, never a tag or a pull request")
    .option("--tag <glob>", "only for these tags; with --branch, for either")
    .option("--environment <name>", "only for goals with this environment");

function secretCommands(program: Command): void {
  const secret = withExamples(
    program.command("secret"),
    "sdm secret set NPM_TOKEN --repo 'acme/*' --branch main",
    "sdm secret list",
  ).description("set, list and remove the secrets that goals declare");

  withScope(
    hubCommand(
      secret,
      "set <name>",
      "store the value read from standard input",
      "sdm secret set NPM_TOKEN --repo 'acme/*' --tag 'v*'",
      "sdm secret set DEPLOY_KEY --repo acme/shop --branch main --environment production < id_ed25519",
    ),
  )
    .allowExcessArguments()
    .action(async (_name: string, options: ScopedOptions, { args }: Command) =>
      (await secrets()).setSecret(args, options),
    );

  hubCommand(secret, "list", "list names and scopes, without values", "sdm secret list --json").action(
    async (options: HubOptions) => (await secrets()).listSecrets(options),
  );

  hubCommand(
    secret,
    "rotate-key",
    "seal all secrets and credentials again, with a new key",
    "sdm secret rotate-key",
  ).action(async (options: HubOptions) => (await secrets()).rotateKey(options));

  withScope(
    hubCommand(
      secret,
      "remove <name>",
      "remove the value that has exactly this scope",
      "sdm secret remove NPM_TOKEN --repo 'acme/*' --tag 'v*'",
      "sdm secret remove NPM_TOKEN --all",
    ),
  )
    .option("--all", "remove its value for every scope")
    .action(async (name: string, options: ScopedOptions & { all?: boolean }) =>
      (await secrets()).removeSecret(name, options),
    );
}

const keys = () => import("../access/keys.js");

function keyCommands(program: Command): void {
  const key = withExamples(
    program.command("key"),
    "sdm key create dashboard --role viewer",
    "sdm key list",
  ).description("create, list and revoke API keys");

  hubCommand(
    key,
    "create <name>",
    "make a key and print it, once",
    "sdm key create on-call --role operator",
    "sdm key create production --role machine --machine team-sdm",
  )
    .addOption(
      new Option("--role <role>", "what it may do")
        .choices(["viewer", "operator", "ci", "machine", "admin"])
        .makeOptionMandatory(),
    )
    .option("--machine <name>", "a name that a machine key may register under; may be repeated", repeatable)
    .action(async (name: string, options: NewKeyOptions) => (await keys()).createKey(name, options));

  hubCommand(key, "list", "list the keys, without their secrets", "sdm key list --json").action(
    async (options: HubOptions) => (await keys()).listKeys(options),
  );

  hubCommand(key, "revoke <name>", "end a key's use and close its sockets", "sdm key revoke on-call").action(
    async (name: string, options: HubOptions) => (await keys()).revokeKey(name, options),
  );

  hubCommand(
    program,
    "sign-in",
    "print a link that signs one browser in to the web app",
    "sdm sign-in",
  ).action(async (options: HubOptions) => (await import("../access/sign-in.js")).printSignInLink(options));

  hubCommand(program, "audit", "show who approved, retried or changed what", "sdm audit --actor on-call")
    .option("--actor <key>", "only what this key did")
    .option("--limit <n>", "how many entries to show, newest first", wholeNumber(1, 1000), 50)
    .action(async (options: AuditOptions) => (await import("../access/audit.js")).audit(options));
}
