import { createCipheriv, createDecipheriv, randomBytes, scrypt } from "node:crypto";
import { closeSync, existsSync, fsyncSync, openSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import type { SecretRow, SecretScope } from "./tables.js";

export const ENCRYPTION_KEY_FILE = "encryption.key";
const SHORTEST_KEY = 16;
const CIPHER = "aes-256-gcm";
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const HOW_TO_MAKE_ONE = 'Make one with "openssl rand -base64 32".';

type Label = SecretScope & { name: string };
type Sealed = Pick<SecretRow, "keyId" | "sealed">;

interface Key {
  id: string;
  bytes: Buffer;
}

/** Seals with the hub's key. It also opens with its spare key, and with those that it made itself. */
export class Keyring {
  readonly #hub: Hub;
  readonly #file: string;
  readonly #derived = new Map<string, Promise<Key>>();

  constructor(hub: Hub) {
    this.#hub = hub;
    this.#file = join(hub.dir, ENCRYPTION_KEY_FILE);
  }

  async seal(label: Label, value: string): Promise<Sealed> {
    const key = await this.#derive(this.#currentKey());
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, key.bytes, nonce).setAAD(boundTo(label));
    const sealed = Buffer.concat([nonce, cipher.update(value, "utf8"), cipher.final(), cipher.getAuthTag()]);
    return { keyId: key.id, sealed };
  }

  async open(row: Label & Sealed): Promise<string> {
    const key = await this.#keyOf(row);
    if (!key) {
      throw new SdmError(
        "config",
        `The secret ${row.name} was encrypted with another key than this hub has. Start the hub with that ` +
          `SDM_ENCRYPTION_KEY or ${ENCRYPTION_KEY_FILE}, or set the secret again.`,
      );
    }
    try {
      const { sealed } = row;
      const decipher = createDecipheriv(CIPHER, key.bytes, sealed.subarray(0, NONCE_BYTES), {
        authTagLength: TAG_BYTES,
      });
      decipher.setAAD(boundTo(row)).setAuthTag(sealed.subarray(-TAG_BYTES));
      const value = decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES));
      return Buffer.concat([value, decipher.final()]).toString();
    } catch {
      throw new SdmError("config", `The secret ${row.name} was altered in the store. Set it again.`);
    }
  }

  async hasKeyOf(row: SecretRow): Promise<boolean> {
    return (await this.#keyOf(row)) !== undefined;
  }

  /**
   * Makes a new key if the hub has its own. The earlier ones that are still in use stay, and so does the
   * last, with which a value may be on its way to the store.
   */
  async renewOwnKey(idsInUse: string[]): Promise<boolean> {
    const current = this.#currentKey();
    if (this.#hub.encryptionKey !== undefined) return false;
    const kept = [current];
    for (const text of this.#ownKeys().slice(1)) {
      if (idsInUse.includes((await this.#derive(text)).id)) kept.push(text);
    }
    this.#makeOwnKey(kept);
    return true;
  }

  async #keyOf({ keyId }: Sealed): Promise<Key | undefined> {
    const { encryptionKey, spareEncryptionKey } = this.#hub;
    const texts = [encryptionKey, spareEncryptionKey, ...this.#ownKeys()].flatMap((text) => text ?? []);
    return (await Promise.all(texts.map((text) => this.#derive(text)))).find(({ id }) => id === keyId);
  }

  #currentKey(): string {
    const { encryptionKey, store } = this.#hub;
    if (encryptionKey !== undefined) {
      if (encryptionKey.length >= SHORTEST_KEY) return encryptionKey;
      const problem = `The hub's SDM_ENCRYPTION_KEY needs ${SHORTEST_KEY} characters or more.`;
      throw new SdmError("config", `${problem} ${HOW_TO_MAKE_ONE}`);
    }
    if (store.kind === "sqlite") return this.#ownKeys()[0] ?? this.#makeOwnKey([]);
    throw new SdmError(
      "config",
      "A hub on PostgreSQL stores secrets only when it is started with SDM_ENCRYPTION_KEY, the same for " +
        `every hub on that database. ${HOW_TO_MAKE_ONE}`,
    );
  }

  /** One on each line, the newest first. */
  #ownKeys(): string[] {
    return (existsSync(this.#file) && readFileSync(this.#file, "utf8").match(/\S.*\S/g)) || [];
  }

  /** It is on disk, whole, before any row that needs it. */
  #makeOwnKey(earlier: string[]): string {
    const text = randomBytes(32).toString("base64url");
    writeFileSync(`${this.#file}.new`, [text, ...earlier, ""].join("\n"), { mode: 0o600, flush: true });
    renameSync(`${this.#file}.new`, this.#file);
    const folder = openSync(this.#hub.dir, "r");
    try {
      fsyncSync(folder);
    } finally {
      closeSync(folder);
    }
    return text;
  }

  #derive(text: string): Promise<Key> {
    let key = this.#derived.get(text);
    if (!key) this.#derived.set(text, (key = deriveKey(text)));
    return key;
  }
}

/** With scrypt, because the text may be one that a person made up. */
function deriveKey(text: string): Promise<Key> {
  return new Promise((resolve, reject) => {
    scrypt(text, "open-sdm secrets", 40, { N: 16384, r: 8, p: 1 }, (error, derived) => {
      if (error) reject(error);
      else resolve({ bytes: derived.subarray(0, 32), id: `1:${derived.toString("hex", 32)}` });
    });
  });
}

/** Whoever can write to the store still cannot give a value another name or a wider scope. */
const boundTo = ({ name, repo, branch, tag, environment }: Label): Buffer =>
  Buffer.from(JSON.stringify([name, repo, branch, tag, environment]));
