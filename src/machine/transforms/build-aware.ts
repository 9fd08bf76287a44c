import type { CodeTransformRegistration } from "./registration.js";

/**
 * Makes a transform a dry run. Through a hub it pushes a branch and waits for that branch's goals or its
 * outside build. Then it opens a pull request if they passed, or an issue with the log if they failed.
 */
export const makeBuildAware = <Parameters, Definitions>(
  registration: CodeTransformRegistration<Parameters, Definitions>,
): CodeTransformRegistration<Parameters, Definitions> => ({ ...registration, buildAware: true });
