import * as z from "zod";
import { MAX_GOAL_DATA_LENGTH, resultStates, type AttemptEnd } from "../../protocol/frames.js";
import { SdmError } from "../../support/errors.js";
import type { ExecuteGoalResult, GoalProgress } from "../goals/goal-invocation.js";

const MAX_TEXT_LENGTH = 1000;

const line = z.string().transform((text) => text.slice(0, MAX_TEXT_LENGTH));

// The hub ignores a frame that does not fit, so what users' code returns is checked here.
const progress = z
  .object({
    description: line,
    phase: line,
    externalUrls: z.array(z.object({ label: line.optional(), url: z.string().max(2000) })).max(50),
    data: z.string().max(MAX_GOAL_DATA_LENGTH),
  })
  .partial();

const result = progress.extend({
  code: z.number().optional(),
  message: z.string().optional(),
  state: z.enum(resultStates).optional(),
});

function parsed<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const problems = error.issues.map(({ path, message }) => `${path.join(".")}: ${message}`);
  throw new SdmError("invalid", `The goal's ${what} is wrong. ${problems.join("; ")}.`);
}

export const parseProgress = (value: unknown): GoalProgress => parsed(progress, value, "progress");

export function parseResult(value: unknown): ExecuteGoalResult {
  // Anything else is what the last call of a short arrow function happened to return.
  return typeof value === "object" && value && !Array.isArray(value) ? parsed(result, value, "result") : {};
}

export const stateOf = ({ state, code }: ExecuteGoalResult): NonNullable<ExecuteGoalResult["state"]> =>
  state ?? (code ? "failure" : "success");

export const hasFailed = (value: ExecuteGoalResult | void): boolean => stateOf(value || {}) === "failure";

/** `failed` is the goal's own description of a failure, which the reason is added to. */
export function endOf(value: ExecuteGoalResult, options: { failed?: string; final: boolean }): AttemptEnd {
  const { phase, externalUrls, data, message, code } = value;
  const state = stateOf(value);
  let description = value.description;
  if (state === "failure" && description === undefined) {
    const reason = message?.trim().split("\n")[0] || (code ? `Failed with code ${code}` : undefined);
    description = [options.failed, reason].filter(Boolean).join(": ") || undefined;
  }
  description = description?.slice(0, MAX_TEXT_LENGTH);
  return { kind: "finished", state, description, phase, externalUrls, data, final: options.final };
}
