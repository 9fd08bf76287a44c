import { EnvHttpProxyAgent } from "undici";
import * as z from "zod";
import { SdmError } from "../../index.js";
import type { RegistrySettings } from "./settings.js";
import type { Tarball } from "./tarball.js";

const published = z.object({
  gitHead: z.string().optional().catch(undefined),
  dist: z.object({ shasum: z.string().optional() }).optional(),
});

const packument = z.object({
  versions: z.record(z.string(), published).default({}),
  "dist-tags": z.record(z.string(), z.string()).default({}),
});

export type Packument = z.infer<typeof packument>;

const stages = z.object({ items: z.array(z.object({ version: z.string(), shasum: z.string().optional() })) });

interface Answer {
  status: number;
  body: Buffer;
}

export interface Upload {
  tarball: Tarball;
  gitHead: string;
  distTag: string;
  access: string | null;
}

const escaped = (name: string): string => name.replace("/", "%2f");

/**
 * The only holder of the token. It speaks to the registry itself, because npm would take its registry, proxy
 * and certificates from the repository's `.npmrc` and `publishConfig`, and hand its environment to scripts.
 */
export class Registry implements AsyncDisposable {
  /** Ends with a slash. */
  readonly url: string;
  readonly scope: string | undefined;
  readonly #token: string;
  readonly #signal: AbortSignal;
  /** Only for https, where a proxy cannot read the token. */
  readonly #proxy: EnvHttpProxyAgent | undefined;

  constructor({ url, scope, token }: RegistrySettings, signal: AbortSignal) {
    this.url = new URL(url.replace(/\/*$/, "/")).href;
    this.scope = scope;
    this.#token = token;
    this.#signal = signal;
    this.#proxy = this.url.startsWith("https:") ? new EnvHttpProxyAgent() : undefined;
  }

  has(address: string): boolean {
    return URL.canParse(address) && `${new URL(address).href}/`.startsWith(this.url);
  }

  async packument(name: string): Promise<Packument> {
    const answer = await this.#call("GET", `${escaped(name)}?write=true`);
    const text = answer.status === 404 ? "{}" : this.#ok(answer, `show ${name}`).toString();
    try {
      return packument.parse(JSON.parse(text));
    } catch {
      throw new SdmError(
        "config",
        `${this.url} does not answer as an npm registry. Check the integration's url.`,
      );
    }
  }

  /** `address` is one that it `has`. A redirect to another host is followed without the token. */
  async download(address: string): Promise<Buffer> {
    return this.#ok(await this.#call("GET", address), `give ${address}`);
  }

  /** Stages the package if the registry takes it in no other way. */
  async publish({ tarball, gitHead, distTag, access }: Upload): Promise<"published" | "staged"> {
    const { name, version, manifest, bytes, shasum, integrity } = tarball;
    const id = `${name}@${version}`;
    const file = `${name}-${version}.tgz`;
    const dist = { shasum, integrity, tarball: `${this.url}${name}/-/${file}` };
    const body = JSON.stringify({
      _id: name,
      name,
      description: manifest.description,
      access,
      "dist-tags": { [distTag]: version },
      versions: { [version]: { ...manifest, _id: id, gitHead, dist } },
      _attachments: {
        [file]: {
          content_type: "application/octet-stream",
          data: bytes.toString("base64"),
          length: bytes.length,
        },
      },
    });
    const answer = await this.#call("PUT", escaped(name), body);
    const wantsStage =
      answer.status >= 400 && /E_STAGE_REQUIRED|stage publish|staged version/i.test(String(answer.body));
    if (!wantsStage) {
      this.#ok(answer, `publish ${id}`);
      return "published";
    }
    if (!(await this.#isStaged(tarball)))
      this.#ok(await this.#call("POST", `-/stage/package/${escaped(name)}`, body), `stage ${id}`);
    return "staged";
  }

  async setDistTag(name: string, tag: string, version: string): Promise<void> {
    const path = `-/package/${escaped(name)}/dist-tags/${encodeURIComponent(tag)}`;
    this.#ok(await this.#call("PUT", path, JSON.stringify(version)), `tag ${name}@${version} as ${tag}`);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#proxy?.destroy();
  }

  async #isStaged({ name, version, shasum }: Tarball): Promise<boolean> {
    const answer = await this.#call("GET", `-/stage?package=${encodeURIComponent(name)}&perPage=100`);
    const items = answer.status === 200 ? stages.parse(JSON.parse(String(answer.body))).items : [];
    const staged = items.find((item) => item.version === version);
    if (!staged || staged.shasum === shasum) return staged !== undefined;
    throw new SdmError("conflict", `${name}@${version} is staged with other files. Approve or reject that.`);
  }

  async #call(method: string, path: string, body?: string): Promise<Answer> {
    try {
      const response = await fetch(new URL(path, this.url), {
        method,
        body,
        headers: {
          authorization: `Bearer ${this.#token}`,
          ...(body !== undefined && { "content-type": "application/json" }),
        },
        redirect: method === "GET" ? "follow" : "manual",
        signal: this.#signal,
        // Node declares this with the types of its own copy of undici.
        dispatcher: this.#proxy as RequestInit["dispatcher"],
      });
      return { status: response.status, body: Buffer.from(await response.arrayBuffer()) };
    } catch (error) {
      this.#signal.throwIfAborted();
      const { message } = ((error as Error).cause ?? error) as Error;
      throw new SdmError("failed", `Cannot reach the registry at ${this.url}: ${message}`);
    }
  }

  #ok({ status, body }: Answer, action: string): Buffer {
    if (status >= 200 && status < 300) return body;
    const detail = body.toString().replaceAll(this.#token, "***").replace(/\s+/g, " ").trim().slice(0, 300);
    const advice = status === 401 || status === 403 ? " Check the integration's token, and retry." : "";
    throw new SdmError("failed", `The registry did not ${action}: HTTP ${status} ${detail}.${advice}`);
  }
}
