import { Option, type Command } from "commander";
import type { AuditOptions } from "../remote/audit.js";
import type { HubOptions } from "../remote/find-hub.js";
import type { NewKeyOptions } from "../remote/keys.js";
import { hubCommand, repeatable, wholeNumber, withExamples } from "./options.js";

const load = () => import("../remote/keys.js");

export function keyCommands(program: Command): void {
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
    .option("--json", "print JSON")
    .action(async (name: string, options: NewKeyOptions) => (await load()).createKey(name, options));

  hubCommand(key, "list", "list the keys, without their secrets", "sdm key list --json")
    .option("--json", "print JSON")
    .action(async (options: HubOptions & { json?: boolean }) => (await load()).listKeys(options));

  hubCommand(key, "revoke <name>", "end a key's use and close its sockets", "sdm key revoke on-call").action(
    async (name: string, options: HubOptions) => (await load()).revokeKey(name, options),
  );

  hubCommand(program, "sign-in", "print a link that signs one browser in to the web app", "sdm sign-in")
    .option("--json", "print JSON")
    .action(async (options: HubOptions & { json?: boolean }) =>
      (await import("../remote/sign-in.js")).printSignInLink(options),
    );

  hubCommand(program, "audit", "show who approved, retried or changed what", "sdm audit --actor on-call")
    .option("--actor <key>", "only what this key did")
    .option("--limit <n>", "how many entries to show, newest first", wholeNumber(1, 1000), 50)
    .option("--json", "print JSON")
    .action(async (options: AuditOptions) => (await import("../remote/audit.js")).audit(options));
}
