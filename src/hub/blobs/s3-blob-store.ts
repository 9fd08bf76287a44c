import { AwsV4Signer } from "aws4fetch";
import { createHash } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { SdmError, messageOf } from "../../support/errors.js";
import type { BlobStore } from "./blob-store.js";
import type { S3Settings } from "./s3-settings.js";

const TIMEOUT_MS = 60_000;

interface Call {
  method?: string;
  path?: string;
  query?: Record<string, string>;
  headers?: Record<string, string>;
  body?: Buffer;
}

/** An object for each blob, under `folder`. A blob is at most one part, so it is sent and read whole. */
export function s3BlobStore(settings: S3Settings, folder: string): BlobStore {
  const { bucketUrl, prefix: outer, ...signing } = settings;
  const prefix = `${outer}${folder}/`;

  /** Undefined where there is no such object. */
  async function call({ method = "GET", path = "", query, headers, body }: Call) {
    const signed = await new AwsV4Signer({
      ...signing,
      service: "s3",
      method,
      url: `${bucketUrl}/${path}${query ? `?${new URLSearchParams(query).toString()}` : ""}`,
      // The store refuses a body that was damaged on its way.
      headers: {
        ...headers,
        "x-amz-content-sha256": createHash("sha256")
          .update(body ?? "")
          .digest("hex"),
      },
    }).sign();
    let response: Response;
    let bytes: Buffer;
    try {
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      response = await fetch(signed.url, {
        method,
        headers: signed.headers,
        body,
        signal,
        redirect: "manual",
      });
      bytes = Buffer.from(await response.arrayBuffer());
    } catch (error) {
      const reason = messageOf((error as Error).cause ?? error);
      throw new SdmError("unavailable", `Cannot reach the bucket ${bucketUrl}: ${reason}. Check SDM_S3_URL.`);
    }
    if (response.ok) return { headers: response.headers, bytes };
    const [code = "no reason"] = textsOf(bytes.toString(), "Code");
    if (response.status === 404 && path && method !== "PUT" && code !== "NoSuchBucket") return undefined;
    const advice = response.status < 500 ? " Check SDM_S3_URL, AWS_REGION and the access key's rights." : "";
    throw new SdmError(
      "unavailable",
      `The bucket ${bucketUrl} answered ${response.status} (${code}).${advice}`,
    );
  }

  /** The names of the objects and folders right inside a folder. */
  async function list(inside: string): Promise<string[]> {
    const names: string[] = [];
    let next: Record<string, string> | undefined = {};
    while (next) {
      const page = await call({ query: { "list-type": "2", prefix: inside, delimiter: "/", ...next } });
      const xml = page?.bytes.toString() ?? "";
      const paths = [...textsOf(xml, "Key"), ...textsOf(xml, "Prefix")];
      names.push(...paths.map((path) => path.slice(inside.length).replace(/\/$/, "")).filter(Boolean));
      const [token] = textsOf(xml, "NextContinuationToken");
      next = token ? { "continuation-token": token } : undefined;
    }
    return names;
  }

  const pathOf = (group: string, number: number | string): string => `${prefix}${group}/${number}`;
  return {
    async put(group, number, bytes) {
      await call({ method: "PUT", path: pathOf(group, number), body: await buffer(bytes) });
    },
    async *read(group, number, start) {
      const found = await call({ path: pathOf(group, number), headers: { range: `bytes=${start}-` } });
      if (!found) throw new SdmError("not-found", `The bucket ${bucketUrl} has no ${pathOf(group, number)}.`);
      yield found.bytes;
    },
    async sizeOf(group, number) {
      const found = await call({ method: "HEAD", path: pathOf(group, number) });
      return found && Number(found.headers.get("content-length"));
    },
    async remove(group) {
      for (const name of await list(`${prefix}${group}/`))
        await call({ method: "DELETE", path: pathOf(group, name) });
    },
    groups: () => list(prefix),
  };
}

/** Our names hold nothing that XML escapes, and nor do the Base64 tokens of S3. */
const textsOf = (xml: string, tag: string): string[] =>
  [...xml.matchAll(new RegExp(`<${tag}>([^<]*)</${tag}>`, "g"))].map(([, text = ""]) => text);
