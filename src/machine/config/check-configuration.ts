import * as z from "zod";
import { SdmError } from "../../support/errors.js";
import { isMachine } from "../machine.js";
import { cacheConfiguration } from "../outputs/cache-settings.js";
import type { Configuration } from "./configuration.js";

const label = z
  .string()
  .max(214)
  .regex(/^\P{Cc}+$/u, "must be one line of text");

const configuration = z
  .strictObject({
    name: label,
    version: label,
    policy: z.enum(["durable", "ephemeral"]),
    apiKey: z.string(),
    workspaceIds: z.array(label),
    cancelSuperseded: z.boolean(),
    labels: z.array(label).max(100),
    sandbox: z.boolean(),
    commands: z.array(z.unknown()),
    events: z.array(z.unknown()),
    ingesters: z.array(z.unknown()),
    sdm: z.looseObject({ adminChannel: label.optional(), cache: cacheConfiguration }),
    machine: z.custom(
      (value) => typeof value === "function" || isMachine(value),
      "expected a function, or what createSoftwareDeliveryMachine returns",
    ),
    origin: z.object({ file: z.string(), hash: z.string() }),
  })
  .partial();

export function checkConfiguration(value: unknown): asserts value is Configuration {
  const issue = configuration.safeParse(value).error?.issues[0];
  if (!issue) return;
  if (issue.code !== "unrecognized_keys" || issue.path.length > 0) {
    throw new SdmError("config", `The configuration's ${issue.path.join(".")} is wrong: ${issue.message}.`);
  }
  const known = Object.keys(configuration.shape).filter((key) => key !== "origin");
  throw new SdmError(
    "config",
    `The configuration has no setting "${issue.keys[0]}". It takes ${known.join(", ")}. ` +
      "Return goal sets from configure(() => ({ ... })), and put settings of your own under sdm.",
  );
}
