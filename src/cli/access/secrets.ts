import {
  ListSecretsDocument,
  RemoveSecretDocument,
  RotateEncryptionKeyDocument,
  SecretSafetyDocument,
  SetSecretDocument,
  type SecretScope,
} from "../../protocol/generated/cli.js";
import { SdmError } from "../../support/errors.js";
import { safetyWarnings } from "../doctor/secret-checks.js";
import { printJson } from "../print/json.js";
import { colors, day, plain, print, printTable, remark } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { readSecretValue } from "../input/secret-input.js";

export type ScopedOptions = HubOptions & SecretScope;

/** A shorter value is likely to be in a log by chance. */
const SHORTEST_QUIET_VALUE = 6;

const scopeOf = ({ repo, branch, tag, environment }: ScopedOptions): SecretScope => ({
  repo,
  branch,
  tag,
  environment,
});

export async function setSecret([name = "", ...extra]: string[], options: ScopedOptions): Promise<void> {
  if (!/^[A-Za-z_]\w*$/.test(name) || extra.length > 0) {
    // No word is repeated, since it may be the value.
    throw new SdmError(
      "usage",
      "Name a secret like an environment variable, such as NPM_TOKEN. Its value comes from standard input.",
    );
  }
  const { graph } = findHub(options);
  // First, so that nobody types a value for a hub that is away or refuses their key.
  await graph.request(SecretSafetyDocument);
  const value = await readSecretValue(name);
  const stored = await graph.request(SetSecretDocument, { name, value, scope: scopeOf(options) });
  print(plain(`Set ${name} for ${stored.setSecret.scope}.`));

  const warnings = safetyWarnings(await graph.request(SecretSafetyDocument)).map(
    ({ message, fix }) => `${message} ${fix}`,
  );
  if (value.trim().length < SHORTEST_QUIET_VALUE) {
    warnings.push("The value is so short that masking will hit other text in logs, and give it away.");
  }
  if (options.json) printJson({ name, scope: stored.setSecret.scope, warnings });
  for (const warning of warnings) remark(colors.yellow(plain(`Warning: ${warning}`)));
}

export async function listSecrets(options: HubOptions): Promise<void> {
  const { Secret: secrets } = await findHub(options).graph.request(ListSecretsDocument);
  if (options.json) return printJson({ secrets });
  if (secrets.length === 0) return print("There are no secrets. Add one with: sdm secret set NAME");
  const rows = secrets.map(({ name, scope, setAt, setBy, decryptable }) => [
    name,
    scope,
    `${day(setAt)} by ${setBy}`,
    decryptable ? "" : "(encrypted with another key)",
  ]);
  printTable(["NAME", "FOR", "SET", ""], rows);
}

export async function rotateKey(options: HubOptions): Promise<void> {
  const { rotateEncryptionKey } = await findHub(options).graph.request(RotateEncryptionKeyDocument);
  const { madeKey, sealedAgain, unreadable } = rotateEncryptionKey;
  if (options.json) printJson({ madeKey, sealedAgain, unreadable });
  if (madeKey) print("The hub has made a new key. Back up its encryption.key.");
  print(`Values sealed again: ${sealedAgain}.`);
  if (unreadable.length === 0) return print("Every value now opens with the current key alone.");
  throw new SdmError(
    "failed",
    `No key of this hub opens ${unreadable.join("; ")}. Give it the key as SDM_SPARE_ENCRYPTION_KEY and run this again, or set them anew.`,
  );
}

export async function removeSecret(name: string, options: ScopedOptions & { all?: boolean }): Promise<void> {
  const { all } = options;
  const scope = scopeOf(options);
  if (all && Object.values(scope).some((limit) => limit !== undefined)) {
    throw new SdmError("usage", "Give either a scope or --all, not both.");
  }
  const removed = await findHub(options).graph.request(RemoveSecretDocument, { name, scope, all });
  if (options.json) return printJson({ name, removed: removed.removeSecret.map(({ scope }) => scope) });
  print(...removed.removeSecret.map(({ scope }) => plain(`Removed ${name} for ${scope}.`)));
}
