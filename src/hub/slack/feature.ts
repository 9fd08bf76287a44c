import type { Feature } from "../feature.js";
import type { SlackCheck } from "../graphql/generated/resolvers.js";
import type { Hub } from "../hub.js";
import { requireRole } from "../keys/access.js";
import { lanesWith } from "../outbox/lanes.js";
import type { SlackSettings } from "./settings.js";
import { EDIT_LANE } from "./tables.js";

export function slackFeature(hub: Hub): Feature {
  const setup = hub.slack;
  if (setup && !("problem" in setup)) return connectedFeature(hub, setup);
  if (setup) hub.logger.warn(`Slack is off. ${setup.problem}`);
  const check = setup ? { problems: [setup.problem], missingScopes: [], undelivered: [] } : null;
  return { resolvers: checkedBy(() => check) };
}

const checkedBy = (check: () => Promise<SlackCheck> | SlackCheck | null): Feature["resolvers"] => ({
  Query: {
    async slackCheck(_root, _args, { caller }) {
      requireRole(caller, "admin");
      return check();
    },
  },
});

function connectedFeature(hub: Hub, settings: SlackSettings): Feature {
  // Slack's SDK takes a fifth of a second to load.
  const app = import("./app.js").then(({ SlackApp }) => new SlackApp(hub, settings));
  return {
    resolvers: checkedBy(async () => (await app).check()),
    couriers: [
      {
        lanes: () => lanesWith(hub.store.db, "slack-message"),
        inOrder: true,
        senders: { "slack-message": async (payload, signal) => (await app).send(payload, signal) },
      },
      {
        lanes: () => [EDIT_LANE],
        senders: { "slack-edit": async ({ messageId }, signal) => (await app).edit(messageId, signal) },
      },
    ],
    async start() {
      const slack = await app;
      slack.connect();
      return slack;
    },
  };
}
