import type { Feature } from "../feature.js";
import { runningAttempt } from "../goals/running-attempt.js";
import type { Hub } from "../hub.js";
import { Keyring } from "../secrets/keyring.js";
import { releaseSettings } from "./release-settings.js";
import { skillResolvers } from "./resolvers.js";
import { startSkillSchedules } from "./schedules.js";

export function skillsFeature(hub: Hub): Feature {
  const keyring = new Keyring(hub);
  return {
    resolvers: skillResolvers(hub, keyring),
    routes(app) {
      app.get("/attempt/skill", { config: { open: true } }, async ({ headers }, reply) => {
        const running = () => runningAttempt(hub.store.db, headers.authorization);
        const settings = await releaseSettings(hub, keyring, await running());
        // It may have been canceled while git was asked.
        await running();
        return reply.header("cache-control", "no-store").send(settings);
      });
    },
    start: () => startSkillSchedules(hub),
  };
}
