import { kindOfSkill, labelOfConfiguration, type SkillTask } from "../../protocol/skills.js";
import type { AssembledMachine } from "../assemble.js";
import { goal } from "../goals/fulfilled-goal.js";
import { goals, type Goals } from "../goals/goals.js";
import type { Mapping } from "../rules/mapping.js";
import { ruleOf } from "../rules/rule-lists.js";
import type { PushListenerInvocation } from "../triggers/invocation.js";
import type { Skill } from "./skill.js";
import { valuesFor } from "./values.js";

/** The rules for the tasks that the hub starts for these skills. */
export const skillRules = (skills: readonly Skill[]): [string, Mapping<Goals>][] =>
  skills.map((skill) => [
    kindOfSkill(skill.name),
    ruleOf({ name: skill.registered.displayName, valueForPush: (invocation) => plan(skill, invocation) }),
  ]);

/** The machine with these skills too, but for those of which it has its own. */
export function offering(machine: AssembledMachine, skills: readonly Skill[]): AssembledMachine {
  const more = skills.filter(({ name }) => !machine.skills.some((own) => own.name === name));
  return {
    ...machine,
    skills: [...machine.skills, ...more],
    taskRules: new Map([...machine.taskRules, ...skillRules(more)]),
  };
}

async function plan(skill: Skill, invocation: PushListenerInvocation): Promise<Goals | undefined> {
  const { definition, registered } = skill;
  const { configuration: name, event, ...task } = invocation.task?.parameters as unknown as SkillTask;
  const uniqueName = labelOfConfiguration({ skill: skill.name, name });
  if (definition.when) {
    const parameters = valuesFor(registered.parameters, task.parameters, uniqueName) as never;
    if (!(await definition.when({ ...invocation, event, configurationName: name, parameters })))
      return undefined;
  }
  return goals(registered.displayName).plan(
    goal({ ...definition.goal, uniqueName }, async (running) =>
      (await import("./run-skill.js")).runSkill(skill, { event, configurationName: name }, running),
    ),
  );
}
