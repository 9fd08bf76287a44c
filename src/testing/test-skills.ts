import { SaveIntegrationDocument, SaveSkillDocument, SkillRunsDocument } from "../protocol/generated/cli.js";
import type { ParameterValue } from "../protocol/chat/parameters.js";
import { kindOfSkill, type SkillEventType } from "../protocol/skills.js";
import { SdmError } from "../support/errors.js";
import { testRun, type TestRun } from "./test-run.js";
import type { Throwaway } from "./throwaway.js";

export interface TestSkillValues {
  parameters?: Readonly<Record<string, ParameterValue>>;
  secrets?: Readonly<Record<string, string>>;
}

export interface TestSkillConfiguration extends TestSkillValues {
  name?: string;
  events?: SkillEventType[];
  refs?: string[];
  /** Each is set up for this configuration. */
  integrations?: Readonly<Record<string, TestSkillValues & { type: string }>>;
}

export interface TestSkills {
  /** Turns on a built-in skill or one of the config's, or replaces its configuration. */
  enableSkill(skill: string, configuration?: TestSkillConfiguration): Promise<void>;
  /** The skill's newest run, once it has come to rest. It has no goals if the skill passed over the event. */
  skillRun(skill: string): Promise<TestRun>;
}

/** @internal */
export const testSkills = (sdm: Throwaway): TestSkills => ({
  async enableSkill(skill, { integrations: given = {}, ...configuration } = {}) {
    const integrations: Record<string, string> = {};
    for (const [key, integration] of Object.entries(given)) {
      const name = (integrations[key] = `${skill.slice(0, 24)}-${key.toLowerCase().slice(0, 23)}`);
      await sdm.graph.request(SaveIntegrationDocument, { input: { ...integration, name } });
    }
    await sdm.graph.request(SaveSkillDocument, { input: { ...configuration, skill, integrations } });
  },
  async skillRun(skill) {
    const [task] = (await sdm.graph.request(SkillRunsDocument, { kind: kindOfSkill(skill) })).Task;
    if (!task) throw new SdmError("not-found", `No event has started ${skill}. Turn it on before you push.`);
    return (await testRun(sdm, task.id, task.commit.sha)).settled();
  },
});
