import { posix } from "node:path";
import * as z from "zod";
import { SdmError } from "../../support/errors.js";
import { fileDetailsShape } from "../outputs/file-details-schema.js";
import { aFunction, parseSettings } from "../parse-settings.js";
import { ROOT_DIR } from "./layout.js";
import type { ContainerRegistration, GoalContainerSpec } from "./registration.js";

// Kubernetes is the stricter of the two, so a goal that runs on Docker also runs there.
const name = z
  .string()
  .regex(/^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/, "must be up to 63 lower-case letters, digits and hyphens")
  .refine((text) => !text.startsWith("sdm-"), 'must not start with "sdm-"');
const text = z.string().regex(/^[^\0]*$/, "must hold no NUL byte");
const path = z.string().regex(/^\/\P{Cc}*$/u, "must be an absolute path");
const mountPath = path.refine(
  (target) => !new RegExp(`^(${ROOT_DIR}(/.*)?|/)$`).test(posix.normalize(target)),
  `must be neither / nor in ${ROOT_DIR}`,
);
export const VARIABLE_NAME = /^[A-Za-z_][\w.-]*$/;

const goalContainer = z.strictObject({
  name,
  image: z.string().regex(/^[A-Za-z0-9][\w.:/@-]*$/, "must be an image's name, such as node:22"),
  command: z.array(text).optional(),
  args: z.array(text).optional(),
  env: z
    .array(z.strictObject({ name: z.string().regex(VARIABLE_NAME, "must name a variable"), value: text }))
    .optional(),
  ports: z.array(z.strictObject({ containerPort: z.int().min(1).max(65_535) })).optional(),
  volumeMounts: z.array(z.strictObject({ name, mountPath, readOnly: z.boolean().optional() })).optional(),
  secrets: z.array(z.string()).optional(),
  readiness: z
    .strictObject({ command: z.array(text).min(1), timeoutSeconds: z.int().positive().optional() })
    .optional(),
});

const registration = z
  .strictObject({
    name: z.string(),
    pushTest: z.unknown(),
    callback: aFunction(),
    containers: z.array(goalContainer).max(20),
    volumes: z.array(z.strictObject({ name, hostPath: z.strictObject({ path }).optional() })),
    ...fileDetailsShape,
  })
  .partial();

const wrong = (goal: string, problem: string): SdmError =>
  new SdmError("config", `Container goal "${goal}" ${problem}.`);

/** Checks each field by itself, which is all that can be done before a callback has run. */
export function checkRegistration(goal: string, value: unknown): asserts value is ContainerRegistration {
  const advice = "A goal's details come third: container(name, registration, details).";
  parseSettings(registration, value, `The registration of container goal "${goal}"`, advice);
}

/** Checks that the fields of what is about to run fit together. */
export function checkSpec(goal: string, spec: GoalContainerSpec, secrets: readonly string[] = []): void {
  const { containers, volumes = [] } = spec;
  if (!containers[0]) throw wrong(goal, "has no containers. List one, or return one from its callback");
  if (containers[0].readiness) throw wrong(goal, "has readiness on its first container, which is no sidecar");
  for (const [kind, list] of Object.entries({ containers, volumes })) {
    const names = list.map((item) => item.name);
    const repeated = names.find((one, position) => names.indexOf(one) !== position);
    if (repeated) throw wrong(goal, `has two ${kind} named "${repeated}"`);
  }
  for (const { volumeMounts = [], secrets: wanted = [] } of containers) {
    const mount = volumeMounts.find((one) => !volumes.some((volume) => volume.name === one.name));
    if (mount) throw wrong(goal, `mounts "${mount.name}", which is not among its volumes`);
    const secret = wanted.find((one) => !secrets.includes(one));
    if (secret) throw wrong(goal, `gives a container ${secret}, which is not among the goal's secrets`);
  }
}
