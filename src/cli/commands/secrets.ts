import type { Command } from "commander";
import type { HubOptions } from "../remote/find-hub.js";
import type { ScopedOptions } from "../remote/secrets.js";
import { hubCommand, withExamples } from "./options.js";

const load = () => import("../remote/secrets.js");

const withScope = (command: Command): Command =>
  command
    .option("--repo <glob>", "only for these repositories, as OWNER/NAME")
    .option("--branch <glob>", "only for commits on these branches, never a tag or a pull request")
    .option("--tag <glob>", "only for these tags; with --branch, for either")
    .option("--environment <name>", "only for goals with this environment");

export function secretCommands(program: Command): void {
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
  ).action(async (name: string, options: ScopedOptions) => (await load()).setSecret(name, options));

  hubCommand(secret, "list", "list names and scopes, without values", "sdm secret list --json")
    .option("--json", "print JSON")
    .action(async (options: HubOptions & { json?: boolean }) => (await load()).listSecrets(options));

  hubCommand(
    secret,
    "rotate-key",
    "seal all secrets and credentials again, with a new key",
    "sdm secret rotate-key",
  ).action(async (options: HubOptions) => (await load()).rotateKey(options));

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
      (await load()).removeSecret(name, options),
    );
}
