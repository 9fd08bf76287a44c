import type { Forge } from "../forge/forge.js";
import { Cleanup } from "../support/cleanup.js";
import { SdmError } from "../support/errors.js";
import { settleRestoredGoals } from "./backup/after-restore.js";
import { openBlobs, tidyBlobs } from "./blobs/open-blobs.js";
import type { S3Settings } from "./blobs/s3-settings.js";
import { messageResolvers } from "./chat/message-resolvers.js";
import { chatResolvers } from "./chat/resolvers.js";
import { startDispatcher } from "./dispatch/dispatcher.js";
import { deployResolvers } from "./deploys/resolvers.js";
import { activityResolvers } from "./activity/resolvers.js";
import { auditResolvers } from "./audit/resolvers.js";
import { campaignsFeature } from "./campaigns/feature.js";
import { commandsFeature } from "./commands/feature.js";
import { buildsFeature } from "./builds/feature.js";
import { customEventsFeature } from "./custom-events/feature.js";
import { followEventTypes, schemaLoader } from "./custom-events/follow-types.js";
import { lifecycleFeature } from "./lifecycle/feature.js";
import { listenersFeature } from "./listeners/feature.js";
import { outputsFeature } from "./outputs/feature.js";
import { secretsFeature } from "./secrets/feature.js";
import { checksCourier } from "./checks/courier.js";
import { forkResolvers } from "./forks/resolvers.js";
import { Connections } from "./forges/connections.js";
import { forgesFeature } from "./forges/feature.js";
import type { Feature } from "./feature.js";
import { logRoute } from "./goals/log-route.js";
import { startMovingLogs } from "./goals/move-logs.js";
import { goalResolvers } from "./goals/resolvers.js";
import { Engine } from "./graphql/engine.js";
import { graphqlRoutes } from "./graphql/routes.js";
import { executableSchema } from "./graphql/schema.js";
import { Drain } from "./http/drain.js";
import { createServer, listen } from "./http/server.js";
import type { Hub } from "./hub.js";
import { startCorrelator } from "./ingest/correlator.js";
import { Intake } from "./ingest/intake.js";
import { ingestResolvers } from "./ingest/resolvers.js";
import { webhookRoutes } from "./ingest/routes.js";
import { startEmptyingSpool } from "./ingest/spool.js";
import { issueResolvers } from "./issues/resolvers.js";
import { startKey } from "./keys/keys.js";
import { keyResolvers } from "./keys/resolvers.js";
import { machineResolvers } from "./machines/resolvers.js";
import { registrationRoute } from "./machines/routes.js";
import { metricsFeature } from "./metrics/feature.js";
import { Meters } from "./metrics/meters.js";
import { startOutbox } from "./outbox/sender.js";
import { preferenceResolvers } from "./preferences/resolvers.js";
import { RefChecker } from "./pushes/ref-checker.js";
import { pushResolvers } from "./pushes/resolvers.js";
import { releaseResolvers } from "./releases/resolvers.js";
import { repoResolvers } from "./repos/resolvers.js";
import { lengthsFrom } from "./retention/periods.js";
import { startRetention } from "./retention/sweep.js";
import { skillsFeature } from "./skills/feature.js";
import { slackFeature } from "./slack/feature.js";
import { newId } from "./store/columns.js";
import { openStore, type StoreLocation } from "./store/open-store.js";
import { taskResolvers } from "./tasks/resolvers.js";
import { startExpiry } from "./upkeep/expiry.js";
import { webFeature } from "./web/feature.js";
import { parsePublicUrl } from "./web/links.js";

export interface HubOptions extends Omit<Hub, "id" | "store" | "blobs" | "meters" | "forges" | "publicUrl"> {
  store: StoreLocation;
  /** Without it, outputs and caches are in `dir`. */
  s3?: S3Settings;
  host: string;
  port: number;
  /** Where it listens, by default. */
  publicUrl?: string;
  /** From `SDM_TRUSTED_PROXIES`. */
  trustedProxies?: string;
  adminKey: string;
  webhookSecret: string | undefined;
  forges: readonly Forge[];
  /** `/health` says 503 until this is true. */
  isReady?: () => boolean;
  /** How long it serves on, with `/health` saying 503, once it is told to stop. */
  drainMs?: number;
}

export interface RunningHub extends Hub {
  readonly url: string;
  /** Signs one browser in as the admin. */
  signInLink(): Promise<string>;
  stop(): Promise<void>;
}

/** Of the folders that need no routes, couriers or work of their own, and so no `Feature`. */
const resolvers = [
  activityResolvers,
  auditResolvers,
  chatResolvers,
  deployResolvers,
  forkResolvers,
  goalResolvers,
  ingestResolvers,
  issueResolvers,
  keyResolvers,
  machineResolvers,
  messageResolvers,
  preferenceResolvers,
  pushResolvers,
  releaseResolvers,
  repoResolvers,
  taskResolvers,
];

export async function startHub(options: HubOptions): Promise<RunningHub> {
  const { dir, encryptionKey, workspace, mirrors, logger, outboxEnabled } = options;
  let publicUrl = options.publicUrl && parsePublicUrl(options.publicUrl);
  const retention = lengthsFrom(process.env);
  await using cleanup = new Cleanup();
  const store = await openStore(options.store);
  cleanup.defer(() => store.close());
  const connections = new Connections(options);
  const hub: Hub = {
    id: newId(),
    dir,
    encryptionKey,
    spareEncryptionKey: options.spareEncryptionKey,
    workspace,
    store,
    blobs: await openBlobs(options, store.id),
    logger,
    meters: new Meters(),
    forges: connections.forges,
    mirrors,
    outboxEnabled,
    slack: options.slack,
    get publicUrl() {
      return publicUrl ?? "";
    },
  };

  const forges = await forgesFeature(hub, connections);
  const web = webFeature(hub, options.adminKey);
  const features: Feature[] = [
    web,
    forges,
    buildsFeature(hub),
    campaignsFeature(hub),
    customEventsFeature(hub),
    listenersFeature(hub),
    lifecycleFeature(hub),
    slackFeature(hub),
    outputsFeature(hub),
    secretsFeature(hub),
    skillsFeature(hub),
    metricsFeature(hub),
    commandsFeature(hub),
  ];
  const added = features.flatMap((feature) => feature.resolvers ?? []);
  const builtIn = executableSchema([...resolvers, ...added]);
  const engine = new Engine(builtIn, schemaLoader(store.db, builtIn));
  const { authenticate } = web;
  const intake = new Intake(store);
  const app = createServer(hub, authenticate, options.trustedProxies);
  const drain = new Drain(app);
  webhookRoutes(app, hub, intake, connections, forges.refresh);
  graphqlRoutes(app, hub, engine);
  registrationRoute(app, hub, engine);
  logRoute(app, hub, authenticate);
  for (const feature of features) feature.routes?.(app);
  app.get("/health", { config: { open: true } }, async () => {
    if (drain.hasBegun) throw new SdmError("unavailable", "The hub is stopping.");
    if (options.isReady?.() === false)
      throw new SdmError("unavailable", "The machine has not registered yet.");
    await store.check();
    return { status: "ok" };
  });

  // The sockets close before the server, which would otherwise wait for them.
  cleanup.defer(() => app.close());
  const own = (part: { stop(): Promise<void> }): void => cleanup.defer(() => part.stop());
  await tidyBlobs(dir);
  await settleRestoredGoals(hub);
  // These two take sockets. One that came before them would never be answered.
  own(await startDispatcher(hub, engine, app.server));
  own(web.startLiveUpdates(app.server));
  const url = await listen(app, options.host, options.port);
  publicUrl ||= url;
  own(startExpiry(hub));
  own(startRetention(hub, retention));
  if (hub.blobs.inS3) own(startMovingLogs(hub));
  own(followEventTypes(hub, engine));
  own(startEmptyingSpool(hub, intake.burst));
  own(await startCorrelator(hub, intake.burst));
  own(await RefChecker.start(hub));
  if (outboxEnabled) {
    own(
      await startOutbox(hub, [checksCourier(hub), ...features.flatMap((feature) => feature.couriers ?? [])]),
    );
  }
  for (const feature of features) if (feature.start) own(await feature.start());
  cleanup.defer(() => drain.run(options.drainMs));
  const parts = cleanup.move();
  return {
    ...hub,
    url,
    signInLink: () => web.signInLink(startKey),
    stop: () => parts[Symbol.asyncDispose](),
  };
}
