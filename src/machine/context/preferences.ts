import type { GraphClient } from "../../client/graph-client.js";
import {
  DeletePreferenceDocument,
  PreferenceDocument,
  SetPreferenceDocument,
} from "../../protocol/generated/machine.js";
import { SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";

/** `Sdm` is shared by every version and replica of one machine name, and `Workspace` by all machines. */
export const PreferenceScope = { Sdm: "sdm", Workspace: "workspace" } as const;

export type PreferenceScope = (typeof PreferenceScope)[keyof typeof PreferenceScope];

export interface PreferenceOptions {
  /** Default `PreferenceScope.Sdm`. */
  scope?: PreferenceScope;
}

/** Small values, kept by the hub as JSON. Every API key can read them, so keep no secret here. */
export interface PreferenceStore {
  get<Value>(key: string, options: PreferenceOptions & { defaultValue: Value }): Promise<Value>;
  get<Value = unknown>(key: string, options?: PreferenceOptions): Promise<Value | undefined>;
  /** With `ttl`, the value is forgotten after that many milliseconds. */
  put<Value>(key: string, value: Value, options?: PreferenceOptions & { ttl?: number }): Promise<Value>;
  delete(key: string, options?: PreferenceOptions): Promise<void>;
}

interface Place {
  /** Undefined for the workspace. */
  machine: string | undefined;
  key: string;
}

export interface PreferenceStorage {
  read(place: Place): Promise<string | undefined>;
  /** No `json` deletes. */
  write(place: Place, json?: string, ttl?: number): Promise<unknown>;
}

export const preferencesOnHub = (hub: GraphClient): PreferenceStorage => ({
  read: async (place) => (await hub.request(PreferenceDocument, place)).preference ?? undefined,
  write: (place, json, ttl) =>
    json === undefined
      ? hub.request(DeletePreferenceDocument, place)
      : hub.request(SetPreferenceDocument, { ...place, json, ttl }),
});

/** Reads through to `beneath`, but keeps its writes to itself. */
export function preferencesInMemory(beneath?: PreferenceStorage): PreferenceStorage {
  const written = new Map<string, { json: string | undefined; expiresAt: number }>();
  const idOf = ({ machine, key }: Place): string => JSON.stringify([machine, key]);
  return {
    async read(place) {
      const own = written.get(idOf(place));
      if (!own) return beneath?.read(place);
      return own.expiresAt > Date.now() ? own.json : undefined;
    },
    write: async (place, json, ttl = Infinity) =>
      written.set(idOf(place), { json, expiresAt: Date.now() + ttl }),
  };
}

export function preferenceStore(storage: PreferenceStorage, machine: string): PreferenceStore {
  const placeOf = (key: string, { scope = PreferenceScope.Sdm }: PreferenceOptions = {}): Place => {
    if (scope === PreferenceScope.Sdm) return { machine, key };
    if (scope === PreferenceScope.Workspace) return { machine: undefined, key };
    throw new SdmError("usage", `A preference's scope is "sdm" or "workspace", not ${describeValue(scope)}.`);
  };
  return {
    async get<Value>(key: string, options?: PreferenceOptions & { defaultValue?: Value }) {
      const json = await storage.read(placeOf(key, options));
      return json === undefined ? options?.defaultValue : (JSON.parse(json) as Value);
    },
    async put(key, value, options) {
      const json = JSON.stringify(value) as string | undefined;
      if (json === undefined) {
        throw new SdmError("usage", `The preference "${key}" must be JSON, not ${describeValue(value)}.`);
      }
      await storage.write(placeOf(key, options), json, options?.ttl);
      return value;
    },
    async delete(key, options) {
      await storage.write(placeOf(key, options));
    },
  };
}
