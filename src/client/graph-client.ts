import type { TypedDocumentNode } from "@graphql-typed-document-node/core";
import { RateLimitError, SdmError, errorCodes, messageOf } from "../support/errors.js";
import { fetchWithin } from "../support/time-limit.js";
import { codeOfStatus, hubRoute, unreachable } from "./hub-http.js";

const TIMEOUT_MS = 60_000;

export type GraphVariables = Record<string, unknown>;

/** Talks GraphQL to the hub. Every failure is an `SdmError`. */
export interface GraphClient {
  /** Sends a generated document, and takes its types from it. */
  request<Result, Variables extends object>(
    document: TypedDocumentNode<Result, Variables>,
    variables?: NoInfer<Variables>,
  ): Promise<Result>;
  query<Result = unknown, Variables extends object = GraphVariables>(options: {
    query: string | TypedDocumentNode<Result, Variables>;
    variables?: Variables;
  }): Promise<Result>;
  mutate<Result = unknown, Variables extends object = GraphVariables>(options: {
    mutation: string | TypedDocumentNode<Result, Variables>;
    variables?: Variables;
  }): Promise<Result>;
}

export interface GraphClientOptions {
  hubUrl: string;
  apiKey: string;
  workspace?: string;
}

export type SendOperation = <Result, Variables>(
  document: string | TypedDocumentNode<Result, Variables>,
  variables?: object,
) => Promise<Result>;

export function graphClientOf(send: SendOperation): GraphClient {
  return {
    request: send,
    query: ({ query, variables }) => send(query, variables),
    mutate: ({ mutation, variables }) => send(mutation, variables),
  };
}

export function createGraphClient({ hubUrl, apiKey, workspace }: GraphClientOptions): GraphClient {
  const path = workspace === undefined ? "graphql" : `graphql/team/${encodeURIComponent(workspace)}`;
  const { url, headers } = hubRoute(hubUrl, path, apiKey);
  // Loaded on first use, as it takes longer than all else that a short command needs.
  let library: Promise<typeof import("graphql-request")> | undefined;

  return graphClientOf(async (document, variables) => {
    const { GraphQLClient, ClientError } = await (library ??= import("graphql-request"));
    // Only a fault of the transport is `unavailable`: a query that cannot be parsed is the caller's.
    const send: typeof fetch = (input, init) =>
      fetchWithin(TIMEOUT_MS, input, init).catch((error: unknown) => {
        throw unreachable(hubUrl, error);
      });
    try {
      return await new GraphQLClient(url, { headers, fetch: send }).request(document as string, variables);
    } catch (error) {
      if (error instanceof ClientError) throw refusal(hubUrl, error.response);
      if (error instanceof SdmError) throw error;

      throw new SdmError("invalid", `The GraphQL request to ${hubUrl} failed: ${messageOf(error)}`, {
        cause: error,
      });
    }
  });
}

interface Answer {
  status: number;
  errors?: readonly { message: string; extensions?: Record<string, unknown> }[];
}

function refusal(hubUrl: string, { status, errors }: Answer): SdmError {
  if (!errors?.[0]) {
    const message = `${hubUrl} answered HTTP ${status} and no GraphQL. Check that it is a running hub.`;
    return new SdmError(codeOfStatus(status), message);
  }
  const { code: stated, retryAfterMs } = errors[0].extensions ?? {};
  const message = [...new Set(errors.map((error) => error.message))].join(" ");
  if (typeof retryAfterMs === "number") return new RateLimitError(message, retryAfterMs);
  const code = errorCodes.find((known) => known === stated) ?? codeOfStatus(status);
  return new SdmError(code, message);
}
