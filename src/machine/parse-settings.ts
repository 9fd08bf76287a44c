import * as z from "zod";
import { SdmError } from "../support/errors.js";
import { describeValue } from "./describe-value.js";

export const aFunction = <Type = unknown>(): z.ZodType<Type> =>
  z.custom<Type>((value) => typeof value === "function", "expected a function");

/**
 * Checks an object that a config wrote. `what` starts the error's sentence, as in `The command "deploy"`.
 * `advice` ends it, where a setting is unknown.
 */
export function parseSettings<Schema extends z.ZodObject>(
  schema: Schema,
  value: unknown,
  what: string,
  advice?: string,
): z.output<Schema> {
  const { data, error } = schema.safeParse(value);
  const issue = error?.issues.find(({ code }) => code === "unrecognized_keys") ?? error?.issues[0];
  if (!issue) return data as z.output<Schema>;
  const known = Object.keys(schema.shape).join(", ");
  const problem =
    issue.path.length > 0
      ? `has a wrong ${issue.path.join(".")}: ${issue.message.replace("Invalid input: ", "")}.`
      : issue.code === "unrecognized_keys"
        ? `has no setting "${issue.keys[0]}". It takes ${known}.${advice ? ` ${advice}` : ""}`
        : `must be an object, not ${describeValue(value)}.`;
  throw new SdmError("config", `${what} ${problem}`);
}
