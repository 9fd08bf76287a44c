import { SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";
import type { Machine, MethodsOf } from "../machine.js";
import { Skill } from "./skill.js";

export interface SkillMethods {
  /** Offers skills beside the built-in ones, or in the place of one that has the same name. */
  addSkills(...skills: Skill[]): this;
}

export const skillMethods: MethodsOf<SkillMethods> = {
  addSkills: (machine, ...skills) => skills.forEach((skill) => addSkill(machine, skill)),
};

function addSkill(machine: Machine, skill: Skill): void {
  if (!(skill instanceof Skill))
    throw new SdmError("config", `addSkills takes what skill({ ... }) returns, not ${describeValue(skill)}.`);
  const { skills } = machine.added;
  if (skills.includes(skill)) return;
  if (skills.some(({ name }) => name === skill.name))
    throw new SdmError("config", `Two skills are named "${skill.name}". Rename one.`);
  skills.push(skill);
  for (const command of skill.commands) machine.addCommand(command as never);
}
