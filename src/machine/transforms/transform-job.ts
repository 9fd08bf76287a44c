import { branchRef } from "../../git/names.js";
import { SdmError } from "../../support/errors.js";
import type { ParametersOf } from "../commands/parameter-definitions.js";
import type { SdmContext } from "../context/context.js";
import { describeValue } from "../describe-value.js";
import { gateOf, TARGET_PARAMETERS } from "../fleet/selection.js";
import type { TransformJob } from "./apply-transform.js";
import { keyOf } from "./change-marks.js";
import type { EditMode } from "./edit-modes.js";
import type { CodeTransformRegistration } from "./registration.js";
import { runSteps } from "./run-steps.js";

/** What every transform takes, beside its own parameters. */
export const TRANSFORM_PARAMETERS = {
  ...TARGET_PARAMETERS,
  "edit.branch": { required: false, description: "The branch to push to" },
  "edit.message": {
    required: false,
    description: "The commit's message, whose first line is the pull request's title",
  },
  "edit.pullRequest": { required: false, type: "boolean", description: "Whether to open a pull request" },
  "dry-run": { required: false, type: "boolean", description: "Show the changes, and push nothing" },
  "campaign.buildAware": {
    required: false,
    type: "boolean",
    description: "Wait for each branch's checks, then open a pull request or an issue",
  },
  "campaign.waveSize": {
    required: false,
    type: "number",
    description: "How many repositories go in one wave",
  },
  "campaign.haltOnRed": { required: false, type: "boolean", description: "Halt when a repository fails" },
  "campaign.merge": {
    required: false,
    type: { options: [{ value: "manual" }, { value: "green" }, { value: "unchecked" }] },
    description: "When to merge. With unchecked: when green, or when nothing builds it",
  },
  "campaign.mergeMethod": {
    required: false,
    displayable: false,
    type: { options: [{ value: "merge" }, { value: "squash" }, { value: "rebase" }] },
  },
  "campaign.checksTimeoutSeconds": { required: false, displayable: false, type: "number" },
} as const;

export type TransformParameters = Partial<ParametersOf<typeof TRANSFORM_PARAMETERS>>;

/** Fills in a transform's parameters, which the invocation has checked already. */
export function transformJob(
  registration: CodeTransformRegistration,
  invocation: SdmContext & { parameters: TransformParameters & Record<string, unknown> },
): TransformJob {
  const { name, description, transform, transformPresentation, workingCopy } = registration;
  const { parameters } = invocation;
  // What the hub fills in differs with the caller, and must not make the same change look like another.
  const asked = Object.entries(registration.parameters ?? {})
    .filter(([key, definition]) => !("declarationType" in definition) && !(key in TRANSFORM_PARAMETERS))
    .map(([key]) => [key, parameters[key]] as const);
  const from = parameters["targets.branch"] || undefined;
  const key = keyOf(name, { ...Object.fromEntries(asked), "targets.branch": from });
  const title = description ?? name;
  if (parameters["edit.branch"]) branchRef(parameters["edit.branch"]);

  return {
    key,
    workingCopy,
    ...gateOf(registration, parameters),
    edit: (project, equip) => runSteps(transform, project, equip(invocation)),
    async present(project, equip) {
      const branch = `transform-${key}`;
      const mode = transformPresentation
        ? await transformPresentation(equip(invocation), project)
        : { branch, title, message: title };
      if (typeof mode?.message !== "string" || mode.message.trim() === "") {
        throw new SdmError(
          "config",
          `transformPresentation must give one of editModes, not ${describeValue(mode)}.`,
        );
      }
      const isBuildAware = parameters["campaign.buildAware"] ?? registration.buildAware;
      return overridden(mode, parameters, branch, isBuildAware || mode.title !== undefined);
    },
  };
}

function overridden(
  mode: EditMode,
  parameters: TransformParameters,
  defaultBranch: string,
  proposes: boolean,
): EditMode {
  const given = parameters["edit.message"]?.trim();
  const message = given || mode.message;
  const isProposed = parameters["edit.pullRequest"] ?? proposes;
  const [subject = "", ...rest] = message.split("\n");
  return {
    ...mode,
    message,
    branch: parameters["edit.branch"] || (mode.branch ?? (isProposed ? defaultBranch : undefined)),
    title: isProposed ? (given ? subject : (mode.title ?? subject)) : undefined,
    body: (given && rest.join("\n").trim()) || mode.body,
  };
}
