import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { startWorker } from "../worker.js";
import { readGauges } from "./gauges.js";
import { adminChannelFrom, watchForMachines } from "./no-machine.js";
import { metricsText } from "./text.js";

export const metricsFeature = (hub: Hub, channel = adminChannelFrom(process.env)): Feature => ({
  routes(app) {
    app.get("/metrics", async (_request, reply) => {
      const text = metricsText([...hub.meters.read(), ...(await readGauges(hub.store.db, Date.now()))]);
      return reply.type("text/plain; version=0.0.4; charset=utf-8").send(text);
    });
  },
  start: () =>
    startWorker(hub, {
      task: "look for work that has no machine",
      sweepMs: 15_000,
      run: () => watchForMachines(hub, channel, Date.now()),
    }),
});
