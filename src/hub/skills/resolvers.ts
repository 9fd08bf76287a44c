import { DEFAULT_CONFIGURATION } from "../../protocol/skills.js";
import type { Context } from "../graphql/context.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import type { Hub } from "../hub.js";
import { requireRole, type Caller } from "../keys/access.js";
import type { Keyring } from "../secrets/keyring.js";
import { fromJson } from "../store/columns.js";
import { integrationTypes, offeredSkills, offers } from "./catalog.js";
import { checkConfiguration } from "./check-configuration.js";
import { configurations } from "./configurations.js";
import { removeIntegration, saveIntegration, usersOf } from "./integrations.js";
import { runResolvers, runsOf } from "./runs.js";
import { existing, removeConfiguration, saveConfigurations, setEnabled } from "./save-configurations.js";
import { ownerOfConfiguration, ownerOfIntegration, secretNames } from "./secrets.js";

/** A configuration runs code with secrets, in any repository. */
function admin({ caller }: Context): Caller {
  requireRole(caller, "admin");
  return caller;
}

export function skillResolvers({ store }: Hub, keyring: Keyring): Resolvers {
  const { db } = store;
  const editor = (context: Context) => ({ store, keyring, caller: admin(context) });
  return {
    Query: {
      Skill: async (_root, { name }) =>
        offeredSkills(await offers(db)).filter((skill) => skill.name === (name ?? skill.name)),
      SkillConfiguration: (_root, { skill, name }) =>
        configurations(db, { skill: skill ?? undefined, name: name ?? undefined }),
      IntegrationType: async () => integrationTypes(await offers(db)),
      Integration: (_root, { type }) =>
        db
          .selectFrom("integration")
          .selectAll()
          .where((where) => where.and({ type: type ?? undefined }))
          .orderBy("name")
          .execute(),
    },
    Mutation: {
      async saveSkillConfiguration(_root, { input }, context) {
        await saveConfigurations(editor(context), [input]);
        return existing(db, { name: DEFAULT_CONFIGURATION, ...input });
      },
      applySkillConfigurations: (_root, { configurations: inputs, ...options }, context) =>
        saveConfigurations(editor(context), inputs, options),
      async setSkillEnabled(_root, { enabled, ...key }, context) {
        await store.write((tx) => setEnabled(tx, admin(context), key, enabled));
        return existing(db, key);
      },
      removeSkillConfiguration: (_root, key, context) =>
        store.write((tx) => removeConfiguration(tx, admin(context), key)).then(() => true),
      saveIntegration: (_root, { input }, context) => saveIntegration(editor(context), input),
      removeIntegration: (_root, { name }, context) =>
        store.write((tx) => removeIntegration(tx, admin(context), name)).then(() => true),
    },
    Skill: {
      configurations: ({ name }) => configurations(db, { skill: name }),
      runs: ({ name }, args) => runsOf(db, name, args),
    },
    SkillConfiguration: {
      secrets: (configuration) => secretNames(db, ownerOfConfiguration(configuration)),
      async problem(configuration) {
        const { problems } = await checkConfiguration(db, await offers(db), {
          ...configuration,
          secrets: {},
        });
        return problems.join(" ") || null;
      },
    },
    Integration: {
      parameters: ({ parameters }) => fromJson(parameters),
      secrets: ({ name }) => secretNames(db, ownerOfIntegration(name)),
      usedBy: ({ name }) => usersOf(db, name),
    },
    SkillRun: runResolvers,
  };
}
