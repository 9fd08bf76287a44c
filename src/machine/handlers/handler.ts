import type { TypedDocumentNode } from "@graphql-typed-document-node/core";
import type { HandlerContext, SdmContext } from "../context/context.js";

export interface HandlerResult {
  /** 0 is success. */
  code: number;
  message?: string;
  /** A command's result for callers that are programs, as in `sdm exec --json`. */
  data?: unknown;
}

export const Success: HandlerResult = Object.freeze({ code: 0 });
export const Failure: HandlerResult = Object.freeze({ code: 1 });

/** An object with no numeric `code` and with other fields is the last value of an arrow function, and no result. */
export function resultOf(returned: unknown): HandlerResult {
  if (typeof returned !== "object" || returned === null) return Success;
  const keys = Object.keys(returned);
  const isBare = keys.length > 0 && keys.every((key) => key === "message" || key === "data");
  const { code = isBare ? 0 : undefined, message, data } = returned as Record<string, unknown>;
  if (typeof code !== "number") return Success;
  return {
    code: Number.isInteger(code) ? code : 1,
    message: typeof message === "string" ? message : undefined,
    data,
  };
}

export interface EventFired<Data = unknown> {
  /** The subscription's result. Its root is a list. */
  data: Data;
  extensions: { operationName: string; correlation_id: string };
}

/** A low-level handler's `HandlerContext` has the rest of an `SdmContext` too. */
export interface FullHandlerContext extends HandlerContext, SdmContext {}

export const fullContext = (context: SdmContext): FullHandlerContext => ({ ...context, ...context.context });

/** Its text, or a document that graphql-codegen made. */
export type Subscription<Data = unknown> = string | TypedDocumentNode<Data, never>;

export interface HandleEvent<Data = unknown> {
  /** `params` is the handler itself. After a throw or a failure the hub sends the event again. */
  handle(
    event: EventFired<Data>,
    context: FullHandlerContext,
    params: this,
  ): HandlerResult | void | Promise<HandlerResult | void>;
}

export interface HandleCommand {
  /** `params` is the handler itself, a new one for each run, with its parameters set. */
  handle(context: FullHandlerContext, params: this): unknown;
}

/** A class, or a function that makes an instance. */
export type Maker<Instance> = (new () => Instance) | (() => Instance);
