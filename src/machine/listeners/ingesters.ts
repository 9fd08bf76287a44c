import { print, type DocumentNode } from "graphql";
import { SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";

/** The definition of an event type in GraphQL's schema language: `type Rollout @rootType { env: String }`. */
export type Ingester = string | DocumentNode;

export function ingesterText(ingester: Ingester): string {
  if (typeof ingester === "string") return ingester;
  if (Array.isArray(ingester?.definitions)) return print(ingester);
  throw new SdmError(
    "config",
    `An ingester is a text such as "type Rollout @rootType { env: String }", not ${describeValue(ingester)}.`,
  );
}
