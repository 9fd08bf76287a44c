// Signed webhooks over 32 connections: the hub, which stores and syncs each, beside Probot and a bare server.
import { DatabaseSync } from "@photostructure/sqlite";
import { generateKeyPairSync } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort, judge, launch, median, quick, round, startSdm, until } from "../measure.js";
import { burst, SECRET } from "./load.js";

const BURST_MS = 3000;
const probotDir = process.env.BENCH_PROBOT_DIR ?? "";

async function startServer(file, path, env) {
  const port = await freePort();
  const program = launch(process.execPath, [file], {
    env: { PORT: `${port}`, WEBHOOK_SECRET: SECRET, ...env },
  });
  await until(() => fetch(`http://127.0.0.1:${port}/ping`), file);
  return { ...program, port, path };
}

const contestants = {
  async "open-sdm"() {
    const hub = await startSdm(["hub"], { SDM_WEBHOOK_SECRET: SECRET, SDM_GITHUB_URL: "http://127.0.0.1:9" });
    // A durable machine that is away, so that each push is also queued.
    const registration = {
      name: "bench",
      version: "1",
      policy: { name: "durable" },
      team_ids: ["local"],
      events: [{ subscription: "subscription P { Push { id } }" }],
    };
    const headers = { authorization: "Bearer bench", "content-type": "application/json" };
    await fetch(`${hub.url}/registration`, { method: "POST", headers, body: JSON.stringify(registration) });
    const store = new DatabaseSync(join(hub.data, "hub.db"), { readOnly: true });
    const count = (table) => store.prepare(`select count(*) as n from ${table}`).get().n;
    const drained = async (total) => {
      await until(() => count("spool") + count("inbox") === 0, "the backlog", 50);
      if (count("delivery") !== total)
        throw new Error(`${total} were accepted, but ${count("delivery")} queued.`);
    };
    return { ...hub, path: "/webhooks/github", drained, stop: () => (store.close(), hub.stop()) };
  },
  floor: () => startServer(join(import.meta.dirname, "peers/floor-server.js"), "/"),
};

if (existsSync(join(probotDir, "node_modules/probot"))) {
  const app = join(probotDir, "app.mjs");
  writeFileSync(app, 'import { run } from "probot";\nrun((app) => app.on("push", async () => {}));\n');
  const PRIVATE_KEY = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({
    type: "pkcs1",
    format: "pem",
  });
  const env = {
    NODE_ENV: "production",
    HOST: "127.0.0.1",
    APP_ID: "1",
    PRIVATE_KEY,
    LOG_LEVEL: "fatal",
    GHE_HOST: "127.0.0.1:9",
    GHE_PROTOCOL: "http",
  };
  contestants.Probot = () => startServer(app, "/api/github/webhooks", env);
} else {
  console.log(
    "Probot is missing: run `npm install probot@14.3.2` in a folder, and name that in BENCH_PROBOT_DIR.",
  );
}

const results = Object.fromEntries(Object.keys(contestants).map((name) => [name, []]));
for (let index = 0; index < (quick ? 2 : 5); index++) {
  for (const [name, start] of Object.entries(contestants)) {
    const server = await start();
    const heads = [];
    const warmUp = await burst(server, { connections: 32, ms: 1000, heads });
    await server.drained?.(warmUp.count);
    const result = await burst(server, { connections: 32, ms: BURST_MS, heads });
    const ended = performance.now();
    await server.drained?.(warmUp.count + result.count);
    results[name].push({ ...result, drainMs: performance.now() - ended });
    await server.stop();
  }
}

const figure = (name, field) => median(results[name].map((result) => result[field]));
const row = (name) => ({
  "requests/s": round(figure(name, "rate")),
  "p50 ms": round(figure(name, "p50")),
  "p99 ms": round(figure(name, "p99")),
});
console.table(Object.fromEntries(Object.keys(results).map((name) => [name, row(name)])));
if (results.Probot)
  judge("Rate, as a multiple of Probot's", figure("open-sdm", "rate") / figure("Probot", "rate"), {
    atLeast: 1,
  });
judge("Time to correlate the backlog, in bursts", figure("open-sdm", "drainMs") / BURST_MS, { atMost: 3 });
