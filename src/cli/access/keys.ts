import {
  CreateKeyDocument,
  ListKeysDocument,
  RevokeKeyDocument,
  type Role,
} from "../../protocol/generated/cli.js";
import { printJson } from "../print/json.js";
import { columns, plain, print, remark } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";

export interface NewKeyOptions extends HubOptions {
  role: Role;
  machine?: string[];
  json?: boolean;
}

export async function createKey(name: string, options: NewKeyOptions): Promise<void> {
  const { role, machine: machines } = options;
  const { secret } = (await findHub(options).graph.request(CreateKeyDocument, { name, role, machines }))
    .createApiKey;
  if (options.json) return printJson({ name, role, machines: machines ?? [], key: secret });
  print(secret);
  remark(`That is the ${role} key "${name}". It is not shown again. Use it as SDM_API_KEY.`);
}

export async function listKeys(options: HubOptions & { json?: boolean }): Promise<void> {
  const { ApiKey: keys } = await findHub(options).graph.request(ListKeysDocument);
  if (options.json) return printJson({ keys });
  if (keys.length === 0)
    return print("There is only the key that the hub was started with. Add one with: sdm key create");
  const day = (time: number): string => new Date(time).toISOString().slice(0, 10);
  const rows = keys.map(({ name, role, machines, createdAt, createdBy, revokedAt }) =>
    [
      name,
      role,
      machines.join(", "),
      `${day(createdAt)} by ${createdBy}`,
      revokedAt ? day(revokedAt) : "",
    ].map(plain),
  );
  print(...columns([["NAME", "ROLE", "MACHINES", "CREATED", "REVOKED"], ...rows]));
}

export async function revokeKey(name: string, options: HubOptions): Promise<void> {
  await findHub(options).graph.request(RevokeKeyDocument, { name });
  print(`Revoked "${name}".`);
}
