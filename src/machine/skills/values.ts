import { checkParameters, type ParameterSpec } from "../../protocol/chat/parameters.js";
import type { Values } from "../../protocol/skills.js";
import { SdmError } from "../../support/errors.js";

/** Adds the defaults. The hub has checked the values, but perhaps against an older version of the skill. */
export function valuesFor(specs: readonly ParameterSpec[], given: unknown, owner: string): Values {
  const { values, problems } = checkParameters(specs, given as Values);
  if (problems.length === 0) return values;
  const wrong = problems.map(({ message }) => message).join(" ");
  throw new SdmError("config", `Change ${owner}, which does not fit this version of its skill. ${wrong}`);
}
