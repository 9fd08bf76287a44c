import type { RegisteredSkill, SkillEventType, Values } from "../../protocol/skills.js";
import type { SecretRow } from "../secrets/tables.js";
import type { Flag, Json } from "../store/columns.js";

/** See `SkillConfiguration` in the schema. */
export interface Settings {
  parameters: Values;
  integrations: Record<string, string>;
  events: SkillEventType[];
  repos: string[];
  excludeRepos: string[];
  refs: string[];
  schedule: string | null;
  timeZone: string | null;
  machine: string | null;
}

export interface Configuration extends Settings {
  skill: string;
  name: string;
  enabled: boolean;
}

interface Edited {
  updatedAt: number;
  updatedBy: string;
}

export type StoredConfiguration = Configuration & Edited;

export interface ConfigurationRow extends Edited {
  skill: string;
  name: string;
  enabled: Flag;
  settings: Json<Settings>;
  /** The next turn of its schedule. */
  dueAt: number | null;
}

export interface IntegrationRow extends Edited {
  name: string;
  type: string;
  parameters: Json<Values>;
}

/** Apart from the secrets that goals declare, so that no goal can ask for one by name. */
export interface SkillSecretRow extends Pick<SecretRow, "name" | "keyId" | "sealed"> {
  /** A configuration or an integration. */
  owner: string;
}

/** A skill as its first machine has it. */
export interface OfferedSkill extends RegisteredSkill {
  machines: string[];
}

export interface SkillTables {
  skillList: { registrationId: string; skills: Json<RegisteredSkill[]> };
  skillConfiguration: ConfigurationRow;
  integration: IntegrationRow;
  skillSecret: SkillSecretRow;
}
