import type { Project } from "../../project/project.js";
import { SdmError } from "../../support/errors.js";
import { listOf, type OneOrMany } from "../one-or-many.js";

export interface TransformResult {
  target?: Project;
  success: boolean;
  /** If false, its changes are thrown away. By default, git tells. */
  edited?: boolean;
  error?: Error;
}

/** Runs transforms in order. False if every one says that it edited nothing. */
export async function runSteps<P extends Project, Invocation>(
  transforms: OneOrMany<(project: P, invocation: Invocation) => unknown>,
  project: P,
  invocation: Invocation,
): Promise<boolean> {
  let mayHaveEdited = false;
  for (const step of listOf(transforms)) {
    const { success, edited, error } = Object(await step(project, invocation)) as Partial<TransformResult>;
    if (success === false) throw error ?? new SdmError("failed", "It reported a failure.");
    mayHaveEdited ||= edited !== false;
  }
  return mayHaveEdited;
}
