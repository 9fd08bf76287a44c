import { json } from "node:stream/consumers";
import { setTimeout as pause } from "node:timers/promises";
import * as z from "zod";
import { codeOfStatus, unreachable } from "../../client/hub-http.js";
import { requestHub } from "../../client/hub-request.js";
import { SdmError, codeOf } from "../../support/errors.js";

export interface HubAccess {
  hubUrl: string;
  /** The attempt's token, from which the hub knows the repository, goal set and branch. */
  token: string;
}

export interface TransferOptions {
  log?: (line: string) => void;
  signal?: AbortSignal;
}

export type ArchiveName = { kind: "output"; name: string } | { kind: "cache"; name: string; key: string };

const IDLE_MS = 300_000;

const stored = z.object({ id: z.string(), size: z.number(), from: z.string(), key: z.string() });
const found = z.object({ archives: z.array(stored) });
const begun = z.object({ id: z.string(), partSize: z.int().positive() });
const refusal = z.object({ code: z.string(), message: z.string() }).partial();

type StoredArchive = z.infer<typeof stored>;

/** The hub's `/attempt/` routes. Each step is safe to repeat, and is repeated while the hub is away. */
export class HubFiles {
  constructor(
    private readonly access: HubAccess,
    private readonly options: TransferOptions,
    /** How long the hub may stay away. */
    private readonly patienceMs: number,
  ) {}

  async find(wanted: ArchiveName & { older?: boolean }): Promise<StoredArchive[]> {
    return found.parse(await this.#call("POST", "archives/find", wanted)).archives;
  }

  async removeOutput(name: string): Promise<void> {
    await this.#call("POST", "archives/remove", { name });
  }

  /** Sends it in parts, so that no request is long and an outage costs one part. Returns its size. */
  async upload(name: ArchiveName, archive: AsyncIterable<Buffer>): Promise<number> {
    const { id, partSize } = begun.parse(await this.#call("POST", "archives", name));
    const part = Buffer.allocUnsafe(partSize);
    let [size, filled] = [0, 0];
    const send = async (): Promise<void> => {
      await this.#call("PUT", `archives/${id}/parts/${size / partSize}`, part.subarray(0, filled));
      size += filled;
      filled = 0;
    };
    for await (let chunk of archive) {
      this.options.signal?.throwIfAborted();
      while (chunk.length > 0) {
        const copied = chunk.copy(part, filled);
        chunk = chunk.subarray(copied);
        filled += copied;
        if (filled === partSize) await send();
      }
    }
    if (filled > 0) await send();
    await this.#call("POST", `archives/${id}/finish`, { size });
    return size;
  }

  /** After a break it goes on from where it was. */
  async *download({ id, size }: StoredArchive): AsyncGenerator<Uint8Array> {
    let waitAfter = this.#patience();
    for (let offset = 0; offset < size;) {
      const start = offset;
      try {
        for await (const chunk of await this.#request("GET", `archives/${id}?offset=${offset}`)) {
          offset += chunk.length;
          yield chunk;
        }
        if (offset < size) throw new SdmError("unavailable", "The hub's answer ended early.");
      } catch (error) {
        if (offset > start) waitAfter = this.#patience();
        await waitAfter(error);
      }
    }
  }

  async #call(method: string, path: string, body: object): Promise<unknown> {
    const waitAfter = this.#patience();
    for (;;) {
      try {
        return await json(await this.#request(method, path, body));
      } catch (error) {
        await waitAfter(error);
      }
    }
  }

  async #request(method: string, path: string, body?: object): Promise<AsyncIterable<Buffer>> {
    const { hubUrl, token: key } = this.access;
    const request = { method, body, idleMs: IDLE_MS, signal: this.options.signal };
    const answer = await requestHub({ hubUrl, key }, `attempt/${path}`, request);
    const status = answer.statusCode;
    if (status < 300) return answer;
    const said = refusal.safeParse(await json(answer).catch(() => undefined)).data;
    throw new SdmError(
      said?.code === "disk-full" ? said.code : codeOfStatus(status),
      said?.message ?? `The hub, or a proxy before it, answered with status ${status}.`,
    );
  }

  /** Gives a function that waits before another try, or throws if there is no hope in one. */
  #patience(): (error: unknown) => Promise<void> {
    const { log, signal } = this.options;
    let [tries, deadline] = [0, 0];
    return async (thrown) => {
      signal?.throwIfAborted();
      const error = thrown instanceof SdmError ? thrown : unreachable(this.access.hubUrl, thrown);
      deadline ||= Date.now() + this.patienceMs;
      const mayPass = codeOf(error) === "unavailable" || codeOf(error) === "rate-limited";
      if (!mayPass || Date.now() >= deadline) throw error;
      if (tries === 1) log?.(`Waiting for the hub: ${error.message}`);
      await pause(Math.min(2_000, 50 * 2 ** tries++), undefined, { signal });
    };
  }
}
