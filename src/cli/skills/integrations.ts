import {
  ListIntegrationsDocument,
  RemoveIntegrationDocument,
  SaveIntegrationDocument,
} from "../../protocol/generated/cli.js";
import type { ParameterSpec } from "../../protocol/chat/parameters.js";
import { labelOfConfiguration } from "../../protocol/skills.js";
import { SdmError } from "../../support/errors.js";
import { printJson } from "../print/json.js";
import { plain, print, printTable } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { readSecretIfPiped } from "../input/secret-input.js";
import { asPairs, readSecrets, withPairs } from "./values.js";

export interface IntegrationOptions extends HubOptions {
  type?: string;
  secret?: string[];
}

export async function setIntegration(
  name: string,
  pairs: string[],
  options: IntegrationOptions,
): Promise<void> {
  const { graph } = findHub(options);
  const { Integration, IntegrationType: types } = await graph.request(ListIntegrationsDocument);
  const known = Integration.find((one) => one.name === name);
  const type = types.find((one) => one.name === (options.type ?? known?.type));
  if (!type) {
    const names = types.map((one) => one.name).join(", ") || "none, until a machine is started";
    throw new SdmError("usage", `Give the integration's type with --type. There are: ${names}.`);
  }
  const parameters = withPairs(known?.parameters, pairs);

  const specs = type.secretParameters as ParameterSpec[];
  const missing = specs.filter((spec) => spec.required && !known?.secrets.includes(spec.name));
  const asked = options.secret ?? missing.map((spec) => spec.name);
  const secrets = await readSecrets(asked, `sdm integration set ${name} ...`);
  if (asked.length === 0 && specs[0]) {
    const piped = await readSecretIfPiped();
    if (piped !== undefined) secrets[specs[0].name] = piped;
  }
  await graph.request(SaveIntegrationDocument, { input: { name, type: type.name, parameters, secrets } });
  if (options.json) return printJson({ name, type: type.name, parameters, secrets: Object.keys(secrets) });
  print(
    `Set the integration ${name}${Object.keys(secrets)
      .map((secret) => `, with its ${plain(secret)}`)
      .join("")}.`,
  );
}

export async function listIntegrations(options: HubOptions): Promise<void> {
  const { Integration: integrations } = await findHub(options).graph.request(ListIntegrationsDocument);
  if (options.json) return printJson({ integrations });
  if (integrations.length === 0) return print("There are no integrations. See: sdm integration set --help");
  const rows = integrations.map(({ name, type, parameters, usedBy }) => [
    name,
    type,
    asPairs(parameters).join(" "),
    usedBy.map(labelOfConfiguration).join(", "),
  ]);
  printTable(["NAME", "TYPE", "SETTINGS", "USED BY"], rows);
}

export async function removeIntegration(name: string, options: HubOptions): Promise<void> {
  await findHub(options).graph.request(RemoveIntegrationDocument, { name });
  if (options.json) return printJson({ removed: name });
  print(`Removed the integration ${name}.`);
}
