import * as z from "zod";
import { codeOf, SdmError } from "../support/errors.js";
import type { CallOptions, Scope } from "./forge-api.js";
import { type ApiAccess, forgeFetch, statusOf } from "./forge-fetch.js";
import type { RepoName } from "./forge.js";

export interface RestConnection extends Omit<ApiAccess, "token"> {
  /** Asked before each request. `refused` is a token that the forge has just turned down. */
  tokenFor(scope: Scope | undefined, refused?: string): Promise<string>;
  headers?: Record<string, string>;
  /** The query that asks for the largest page. */
  fullPage: Record<string, string>;
}

type Query = Record<string, string | undefined>;

const MAX_PAGES = 1_000;

/** One part of a path. A URL drops `..` with the part before it, which would make it another call. */
export function segment(text: string): string {
  if (/^\.{0,2}$/.test(text)) throw new SdmError("invalid", `"${text}" is not a name that a forge can have.`);
  return encodeURIComponent(text);
}

export const segments = (path: string): string => path.split("/").map(segment).join("/");

export const unlessMissing = <T>(call: Promise<T>): Promise<T | undefined> =>
  call.catch((error: unknown) => {
    if (codeOf(error) === "not-found") return undefined;
    throw error;
  });

/** A JSON API, or the part of one under a path. Answers are parsed here, and nowhere else. */
export class Rest {
  constructor(
    private readonly connection: RestConnection,
    private readonly options: CallOptions = {},
    private readonly scope?: Scope,
    private readonly base = "",
  ) {}

  with(options: CallOptions): Rest {
    return new Rest(this.connection, { ...this.options, ...options }, this.scope, this.base);
  }

  /** The same API, with credentials for this owner or repository. */
  as(scope: Scope, base = ""): Rest {
    return new Rest(this.connection, this.options, scope, base);
  }

  repo({ owner, name }: RepoName): Rest {
    return this.as({ owner, name }, `/repos/${segment(owner)}/${segment(name)}`);
  }

  async get<T>(path: string, shape: z.ZodType<T>, query: Query = {}): Promise<T> {
    return this.parse(await this.send("GET", path + searchOf(query).replace(/^(?=.)/, "?")), shape);
  }

  /** Every item of every page. A page is fetched only when the caller comes to it. */
  async *list<T>(path: string, item: z.ZodType<T>, query: Query = {}, field?: string): AsyncGenerator<T> {
    const first = { ...query, ...this.connection.fullPage };
    const shape = z.preprocess(
      (body) => (field ? (body as Record<string, unknown> | null)?.[field] : body),
      z.array(item),
    );
    let search = searchOf(first);
    for (let page = 1, seen = 0; page <= MAX_PAGES; page++) {
      const answer = await this.send("GET", `${path}?${search}`);
      const items = await this.parse(answer, shape);
      yield* items;
      seen += items.length;
      // Only the link's query is used: behind a proxy, a forge may not know the address that we use.
      const linked = /<[^>?]*\?([^>]*)>;\s*rel="next"/.exec(answer.headers.get("link") ?? "")?.[1];
      const hasMore = items.length > 0 && seen < Number(answer.headers.get("x-total-count"));
      if (linked === undefined && !hasMore) return;
      search = linked ?? searchOf({ ...first, page: String(page + 1) });
    }
    throw new SdmError(
      "too-large",
      `${this.connection.title} lists over ${MAX_PAGES} pages at ${this.base}${path}.`,
    );
  }

  async write(method: Method, path: string, body?: object): Promise<void>;
  async write<T>(method: Method, path: string, body: object, shape: z.ZodType<T>): Promise<T>;
  async write(method: Method, path: string, body?: object, shape?: z.ZodType): Promise<unknown> {
    await this.options.beforeWrite?.();
    const answer = await this.send(method, path, body);
    return shape && this.parse(answer, shape);
  }

  private async send(method: string, path: string, body?: object): Promise<Response> {
    const { connection } = this;
    const request = (token: string): Promise<Response> =>
      forgeFetch({ ...connection, token }, connection.apiUrl + this.base + path, {
        method,
        headers: {
          accept: "application/json",
          "user-agent": "open-sdm",
          ...(body && { "content-type": "application/json" }),
          ...connection.headers,
        },
        body: body && asciiJson(body),
        signal: this.options.signal,
      });
    const token = await connection.tokenFor(this.scope);
    return request(token).catch(async (error: unknown) => {
      const renewed = statusOf(error) === 401 ? await connection.tokenFor(this.scope, token) : token;
      if (renewed === token) throw error;
      return request(renewed);
    });
  }

  private async parse<T>(answer: Response, shape: z.ZodType<T>): Promise<T> {
    const parsed = shape.safeParse(await answer.json().catch(() => undefined));
    if (parsed.success) return parsed.data;
    throw notTheApi(this.connection, parsed.error);
  }
}

export const notTheApi = ({ title, apiUrl }: RestConnection, cause?: unknown): SdmError =>
  new SdmError("invalid", `${apiUrl} does not answer as ${title}'s API does. Check that address.`, { cause });

type Method = "POST" | "PUT" | "PATCH" | "DELETE";

/** Gitea can garble a character of several bytes in a long body, but not an escaped one. */
const asciiJson = (body: object): string =>
  JSON.stringify(body).replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

function searchOf(query: Query): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return new URLSearchParams(given).toString();
}

export async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const found: T[] = [];
  for await (const item of items) found.push(item);
  return found;
}

export async function first<T>(items: AsyncIterable<T>, fits: (item: T) => boolean): Promise<T | undefined> {
  for await (const item of items) if (fits(item)) return item;
  return undefined;
}
