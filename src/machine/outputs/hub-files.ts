import { setTimeout as pause } from "node:timers/promises";
import * as z from "zod";
import { codeOfStatus, hubRoute, unreachable } from "../../client/hub-http.js";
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
        const { body } = await this.#request("GET", `archives/${id}?offset=${offset}`);
        for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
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
        return await (await this.#request(method, path, body)).json();
      } catch (error) {
        await waitAfter(error);
      }
    }
  }

  async #request(method: string, path: string, body?: object): Promise<Response> {
    const { url, headers } = hubRoute(this.access.hubUrl, `attempt/${path}`, this.access.token);
    const isBytes = body instanceof Buffer;
    if (body) headers["content-type"] = isBytes ? "application/octet-stream" : "application/json";
    const response = await fetch(url, {
      method,
      headers,
      body: isBytes ? body : JSON.stringify(body),
      // Also spares fetch a copy of each body.
      redirect: "error",
      signal: this.options.signal,
    });
    if (response.ok) return response;
    const said = refusal.safeParse(await response.json().catch(() => undefined)).data;
    throw new SdmError(
      said?.code === "disk-full" ? said.code : codeOfStatus(response.status),
      said?.message ?? `The hub, or a proxy before it, answered with status ${response.status}.`,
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
