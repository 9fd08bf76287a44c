import * as z from "zod";
import { MAX_COMMANDS, registeredCommand } from "./chat/commands.js";
import { MAX_SKILLS, registeredSkill } from "./skills.js";

const MAX_SUBSCRIPTIONS = 200;

const label = z
  .string()
  .min(1)
  .max(214)
  .regex(/^\P{Cc}*$/u, "must not hold control characters");

/** The body of `POST /registration`. Atomist's client sends the fields that have no comment. */
export const registrationRequest = z.object({
  name: label,
  version: label,
  policy: z.object({ name: z.enum(["durable", "ephemeral"]) }).default({ name: "ephemeral" }),
  team_ids: z.array(z.string()).min(1),
  accept_encoding: z.string().optional(),
  events: z
    .array(
      z.object({
        subscription: z.string(),
        /** Marks a subscription that plans goals, which alone fires again on a replan. */
        plans: z.boolean().optional(),
      }),
    )
    .max(MAX_SUBSCRIPTIONS)
    .default([]),
  ingesters: z.array(z.string()).max(200).optional(),
  commands: z.array(registeredCommand).max(MAX_COMMANDS).optional(),
  metadata: z.object({ labels: z.record(z.string(), z.unknown()).optional() }).optional(),
  /** The skills that it has the code for. */
  skills: z.array(registeredSkill).max(MAX_SKILLS).optional(),
  /** Names one process for as long as it lives. Its attempts belong to this, not to a socket. */
  instance: label.optional(),
  /** True when this process has registered before, so its version keeps its rank. */
  reconnect: z.boolean().optional(),
  /** What it has, for goals that require it. */
  labels: z.array(label).max(100).optional(),
  /** A subscription to `SdmGoal`, which gives the shape of the goals that this machine is assigned. */
  goals: z.object({ subscription: z.string() }).optional(),
});

export type RegistrationRequest = z.infer<typeof registrationRequest>;

export const registrationAnswer = z.object({ url: z.string() });

/** The body of every 4xx and 5xx answer of the hub, except on its GraphQL routes. */
export const errorAnswer = z.object({ code: z.string(), message: z.string() });
