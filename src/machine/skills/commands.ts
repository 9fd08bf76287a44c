import { SkillConfigurationsDocument } from "../../protocol/generated/machine.js";
import type { Configurable } from "../../protocol/skills.js";
import { SdmError } from "../../support/errors.js";
import type { CommandHandlerRegistration } from "../commands/command.js";
import type { SdmContext } from "../context/context.js";
import type { EnabledConfiguration, SkillDefinition } from "./definition.js";
import { valuesFor } from "./values.js";

export function commandsOf(definition: SkillDefinition, skill: Configurable): CommandHandlerRegistration[] {
  async function enabled({ context }: SdmContext): Promise<EnabledConfiguration<never>[]> {
    const found = await context.graphClient.request(SkillConfigurationsDocument, { skill: skill.name });
    return found.SkillConfiguration.filter((one) => one.enabled).map(({ enabled: _, ...one }) => ({
      ...one,
      parameters: valuesFor(skill.parameters, one.parameters, `the configuration ${one.name}`) as never,
    }));
  }

  const commands = (definition.commands?.(enabled) ?? []) as CommandHandlerRegistration[];
  return commands.map((command) => ({
    ...command,
    async listener(invocation) {
      if ((await enabled(invocation)).length > 0) return command.listener(invocation);
      throw new SdmError(
        "conflict",
        `${skill.displayName} is off. Turn it on: sdm skill enable ${skill.name}`,
      );
    },
  }));
}
