import { askForAttempt } from "../../client/attempt-secrets.js";
import { skillSettings, type SkillEvent, type SkillSettings } from "../../protocol/skills.js";
import { codeOf, messageOf } from "../../support/errors.js";
import { backstageOf } from "../context/context.js";
import { FinalFailure, scopeOf, type GoalScope } from "../execution/goal-scope.js";
import type { ExecuteGoalResult, GoalInvocation } from "../goals/goal-invocation.js";
import type { Skill } from "./skill.js";
import { toolsOf } from "./tools.js";
import { valuesFor } from "./values.js";

export async function runSkill(
  { name, definition, registered }: Skill,
  occasion: { event: SkillEvent; configurationName: string },
  invocation: GoalInvocation,
): Promise<ExecuteGoalResult | void> {
  const handler = definition.on?.[occasion.event.type];
  if (!handler) throw new FinalFailure(`This version of ${name} does not run on ${occasion.event.type}.`);
  const scope = scopeOf(invocation);
  const settings = await obtainSettings(scope);
  const label = invocation.goal.uniqueName;

  const integrations = registered.integrations.map(({ name: key, required, type }) => {
    const chosen = settings.integrations[key];
    if (!chosen && required) throw new FinalFailure(`${label} needs an integration as "${key}".`);
    const specs = [...type.parameters, ...type.secretParameters];
    return [
      key,
      chosen && valuesFor(specs, { ...chosen.parameters, ...chosen.secrets }, `the integration "${key}"`),
    ];
  });
  return handler({
    ...invocation,
    ...occasion,
    ...toolsOf(scope),
    parameters: valuesFor(registered.parameters, settings.parameters, label),
    secrets: valuesFor(registered.secretParameters, settings.secrets, label),
    integrations: Object.fromEntries(integrations) as unknown,
  } as never);
}

/** The secrets are masked, but not put among the goal's, which all its processes would get. */
async function obtainSettings(scope: GoalScope): Promise<SkillSettings> {
  const { runtime, token, signal } = scope;
  const onWait = (reason: string): void => scope.writeLine(`Waiting for its configuration. ${reason}`);
  const settings = await askForAttempt("skill", skillSettings, {
    hubUrl: runtime.hubUrl,
    token,
    signal,
    onWait,
  }).catch((error: unknown) => {
    throw ["forbidden", "config"].includes(codeOf(error) ?? "") ? new FinalFailure(messageOf(error)) : error;
  });
  const owners = [settings, ...Object.values(settings.integrations)];
  backstageOf(scope.context).hidden.add(owners.flatMap(({ secrets }) => Object.values(secrets)));
  return settings;
}
