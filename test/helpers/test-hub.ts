import { afterEach, expect } from "@jest/globals";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { forgesFromEnvironment } from "../../src/forge/forges.js";
import { openMirrors } from "../../src/git/mirrors.js";
import { slackFromEnvironment } from "../../src/hub/slack/settings.js";
import { s3FromEnvironment } from "../../src/hub/blobs/s3-settings.js";
import { startHub } from "../../src/hub/start-hub.js";
import { testDatabaseUrl } from "./database.js";
import { eventually } from "./eventually.js";
import { graphqlClient } from "./graphql.js";
import { tempDir } from "./temp-dir.js";
import { postWebhook, pushBody, type TestWebhook } from "./webhooks.js";

export const KEY = "test-admin-key";
export const SECRET = "test-webhook-secret";

/** A made-up commit id that is the same for the same word. */
export const sha = (word: string | number) => createHash("sha1").update(String(word)).digest("hex");

const running = new Set<() => Promise<void>>();
afterEach(async () => {
  for (const stop of [...running]) await stop();
});

export type TestHub = Awaited<ReturnType<typeof testHub>>;

/** A hub in this process that stops when the test ends. It uses PostgreSQL under `npm run test:postgres`. */
export async function testHub(
  options: { env?: Record<string, string>; webhookSecret?: string; dir?: string; postgresUrl?: string } = {},
) {
  const {
    env = {},
    webhookSecret = SECRET,
    dir = tempDir(),
    postgresUrl = await testDatabaseUrl(),
  } = options;
  const logged: string[] = [];
  const log = (level: string) => (message: string) => void logged.push(`${level}: ${message}`);
  const mirrors = openMirrors(join(dir, "git"));
  const hub = await startHub({
    dir,
    encryptionKey: env.SDM_ENCRYPTION_KEY,
    spareEncryptionKey: env.SDM_SPARE_ENCRYPTION_KEY,
    workspace: "local",
    store: postgresUrl ? { postgresUrl } : { sqliteFile: join(dir, "hub.db") },
    s3: s3FromEnvironment(env),
    host: "127.0.0.1",
    port: 0,
    trustedProxies: env.SDM_TRUSTED_PROXIES,
    adminKey: KEY,
    webhookSecret,
    forges: forgesFromEnvironment({ SDM_GITHUB_URL: "http://127.0.0.1:9", ...env }),
    mirrors,
    logger: { debug: () => {}, info: log("info"), warn: log("warn"), error: log("error") },
    slack: slackFromEnvironment(env),
    outboxEnabled: true,
  });
  const stop = async () => {
    if (!running.delete(stop)) return;
    await hub.stop();
    await mirrors[Symbol.asyncDispose]();
  };
  running.add(stop);

  const graphql = graphqlClient(hub.url, KEY);
  const post = (webhook: Omit<TestWebhook, "secret">) => postWebhook(hub.url, { secret: SECRET, ...webhook });
  const correlated = () =>
    eventually(async () => {
      expect(await hub.store.db.selectFrom("spool").select("id").execute()).toEqual([]);
      expect(await hub.store.db.selectFrom("inbox").select(["id", "problem"]).execute()).toEqual([]);
    });

  /** Sends a webhook and waits until it is correlated. */
  async function send(event: string, body: unknown, more: Partial<TestWebhook> = {}) {
    expect((await post({ event, body, ...more })).status).toBe(202);
    await correlated();
  }

  return {
    ...hub,
    logged,
    stop,
    graphql,
    post,
    send,
    correlated,
    push: (push: Parameters<typeof pushBody>[0]) => send("push", pushBody(push)),
    get: (path: string, key = KEY) => fetch(hub.url + path, { headers: { authorization: `Bearer ${key}` } }),
    async createKey(name: string, role: string, machines?: string[]): Promise<string> {
      const mutation = `mutation ($name: String!, $role: Role!, $machines: [String!]) {
        createApiKey(name: $name, role: $role, machines: $machines) { secret }
      }`;
      return (await graphql(mutation, { name, role, machines })).createApiKey.secret;
    },
    /** Ages every lease, once the first sweep, which renews them all, is over. */
    async expireLeases() {
      await eventually(() => hub.store.db.selectFrom("timer").selectAll().executeTakeFirstOrThrow());
      await hub.store.write(async (tx) => {
        await tx.db
          .updateTable("attempt")
          .set({ leaseUntil: 1 })
          .where("leaseUntil", "is not", null)
          .execute();
        tx.notify("sessions-ended");
      });
    },
    /** Stops it if it runs, and starts it again on the same store. */
    async restart() {
      await stop();
      return testHub({ ...options, dir, postgresUrl });
    },
  };
}
