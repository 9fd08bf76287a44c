import {
  CreateKeyDocument,
  ListKeysDocument,
  RevokeKeyDocument,
  type Role,
} from "../../protocol/generated/cli.js";
import { printJson } from "../print/json.js";
import { day, print, printTable, remark } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";

export interface NewKeyOptions extends HubOptions {
  role: Role;
  machine?: string[];
}

export async function createKey(name: string, options: NewKeyOptions): Promise<void> {
  const { role, machine: machines } = options;
  const { secret } = (await findHub(options).graph.request(CreateKeyDocument, { name, role, machines }))
    .createApiKey;
  if (options.json) return printJson({ name, role, machines: machines ?? [], key: secret });
  print(secret);
  remark(`That is the ${role} key "${name}". It is not shown again. Use it as SDM_API_KEY.`);
}

export async function listKeys(options: HubOptions): Promise<void> {
  const { ApiKey: keys } = await findHub(options).graph.request(ListKeysDocument);
  if (options.json) return printJson({ keys });
  if (keys.length === 0)
    return print("There is only the key that the hub was started with. Add one with: sdm key create");
  const rows = keys.map(({ name, role, machines, createdAt, createdBy, revokedAt }) => [
    name,
    role,
    machines.join(", "),
    `${day(createdAt)} by ${createdBy}`,
    revokedAt ? day(revokedAt) : "",
  ]);
  printTable(["NAME", "ROLE", "MACHINES", "CREATED", "REVOKED"], rows);
}

export async function revokeKey(name: string, options: HubOptions): Promise<void> {
  await findHub(options).graph.request(RevokeKeyDocument, { name });
  if (options.json) return printJson({ revoked: name });
  print(`Revoked "${name}".`);
}
