import { readNotices, unconfinedNoticeDir } from "../../support/local-notices.js";
import type { Feature } from "../feature.js";
import { runningAttempt } from "../goals/running-attempt.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import type { Hub } from "../hub.js";
import { requireRole } from "../keys/access.js";
import { Keyring } from "./keyring.js";
import { releaseSecrets } from "./release.js";
import { rotateKey } from "./rotate-key.js";
import { describeScope } from "./scope.js";
import { removeSecret, secretsNamed, setSecret } from "./store-secrets.js";

export function secretsFeature(hub: Hub): Feature {
  const keyring = new Keyring(hub);
  return {
    resolvers: secretResolvers(hub, keyring),
    routes(app) {
      app.get("/attempt/secrets", { config: { open: true } }, async ({ headers }, reply) => {
        const running = () => runningAttempt(hub.store.db, headers.authorization);
        const secrets = await releaseSecrets(hub, keyring, await running());
        // It may have been canceled while git was asked.
        await running();
        return reply.header("cache-control", "no-store").send({ secrets });
      });
    },
  };
}

function secretResolvers({ store, dir }: Hub, keyring: Keyring): Resolvers {
  let lastRotation: Promise<unknown> = Promise.resolve();
  return {
    Query: {
      Secret(_root, _args, { caller }) {
        requireRole(caller, "admin");
        return secretsNamed(store.db, undefined);
      },
      unconfinedMachines(_root, _args, { caller }) {
        requireRole(caller, "admin");
        return readNotices(unconfinedNoticeDir(dir));
      },
    },
    Mutation: {
      setSecret(_root, { name, value, scope }, { caller }) {
        requireRole(caller, "admin");
        return setSecret({ store, keyring, caller }, { ...scope, name, value });
      },
      rotateEncryptionKey(_root, _args, { caller }) {
        requireRole(caller, "admin");
        // One at a time, or a later one could drop the key that an earlier one is sealing with.
        const rotation = lastRotation.then(() => rotateKey(store, keyring, caller));
        lastRotation = rotation.catch(() => undefined);
        return rotation;
      },
      removeSecret(_root, { name, scope, all }, { caller }) {
        requireRole(caller, "admin");
        return removeSecret({ store, caller }, { ...scope, name }, all ?? false);
      },
    },
    Secret: {
      repo: ({ repo }) => repo || null,
      branch: ({ branch }) => branch || null,
      tag: ({ tag }) => tag || null,
      environment: ({ environment }) => environment || null,
      scope: describeScope,
      decryptable: (row) => keyring.hasKeyOf(row),
    },
  };
}
