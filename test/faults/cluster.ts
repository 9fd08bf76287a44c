import { setTimeout as pause } from "node:timers/promises";
import { startBalancer } from "../helpers/balancer.js";
import { eventually } from "../helpers/eventually.js";
import { graphqlClient } from "../helpers/graphql.js";
import { KEY, SECRET, spawnSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

/** A machine cannot start while its only hub is being frozen and killed, which on a busy host takes minutes. */
const START_MS = 900_000;
const CLOCK_GAP_MS = 1_500;

/** A process that is started again whenever a fault ends it. Its faults come one after another. */
class Service {
  program!: ReturnType<typeof spawnSdm>;
  /** What its latest start printed. */
  ready = "";
  thawedAt = 0;
  /** What it logged, each time that it ended without being told to once it was ready. */
  readonly crashes: string[] = [];
  readonly #outputs: { stderr: string }[] = [];
  #last: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  constructor(
    private readonly args: string[],
    private readonly env: Record<string, string | undefined>,
    private readonly readiness: RegExp,
  ) {}

  get log() {
    return this.#outputs.map(({ stderr }) => stderr).join("");
  }

  /** One that finds no database or hub gives up, and is started again as a supervisor would. */
  async start() {
    await eventually(async () => {
      if (this.#isClosed) return;
      const { child, output, exited } = (this.program = spawnSdm(this.args, { env: this.env }));
      this.#outputs.push(output);
      let found: RegExpExecArray | null;
      while (!(found = this.readiness.exec(output.stdout))) {
        if (await Promise.race([exited, pause(50)])) throw new Error(output.stderr);
      }
      this.ready = found[0];
      void exited.then(() => child.killed || this.crashes.push(output.stderr.slice(-2_000)));
    }, START_MS);
  }

  /** Gives the exit code. */
  restart(signal: "SIGKILL" | "SIGTERM") {
    return this.#inTurn(async () => {
      const { code } = await this.program.stop(signal);
      await this.start();
      return code;
    });
  }

  freezeUntil(thaw: () => Promise<unknown>) {
    return this.#inTurn(async () => {
      // Not by `child.kill`, after which a crash would pass for a wanted end.
      const pid = this.program.child.pid!;
      this.thawedAt = Infinity;
      process.kill(pid, "SIGSTOP");
      try {
        await thaw();
      } finally {
        if (!this.#isClosed) process.kill(pid, "SIGCONT");
        this.thawedAt = Date.now();
      }
    });
  }

  async close() {
    this.#isClosed = true;
    await this.program?.stop("SIGKILL");
  }

  #inTurn<T>(fault: () => Promise<T>): Promise<T> {
    return (this.#last = this.#last.then(fault));
  }
}

/** Hubs, whose clocks differ, behind a load balancer that asks `/health`; and a machine for each config. */
export async function startCluster(options: {
  hubs: number;
  configs: string[];
  env: Record<string, string | undefined>;
}) {
  const hubs = Array.from({ length: options.hubs }, (_, index) => {
    const clock = `const{now}=Date;Date.now=()=>now()+${index * CLOCK_GAP_MS}`;
    const env = {
      ...options.env,
      SDM_API_KEY: KEY,
      SDM_WEBHOOK_SECRET: SECRET,
      NODE_OPTIONS: `--import=data:text/javascript,${clock}`,
    };
    return new Service(
      ["hub", "--port", "0", "--drain", "3", "--data", tempDir()],
      env,
      /http:\/\/127\.0\.0\.1:\d+/,
    );
  });
  const healthy = new Set<Service>();
  // The port of a hub that has ended may be another program's by now.
  const running = () =>
    hubs.filter(
      ({ program, ready }) => ready && program.output.stdout.includes(ready) && !program.child.killed,
    );
  const balancer = await startBalancer(() => {
    const preferred = running().filter((hub) => healthy.has(hub));
    return (preferred.length > 0 ? preferred : running()).map(({ ready }) => ready);
  });
  const probes = setInterval(() => {
    for (const hub of running()) {
      void fetch(`${hub.ready}/health`, { method: "HEAD", signal: AbortSignal.timeout(2_000) })
        .catch(() => undefined)
        .then((answer) => (answer?.ok ? healthy.add(hub) : healthy.delete(hub)));
    }
  }, 1_000).unref();
  const machines = options.configs.map((config) => {
    const args = ["start", "--hub", balancer.url, "--config", config, "--data", tempDir(), "--slots", "6"];
    return new Service(args, { SDM_API_KEY: KEY }, /is ready/);
  });
  await Promise.all(hubs.map((hub) => hub.start()));
  await Promise.all(machines.map((machine) => machine.start()));

  return {
    hubs,
    machines,
    balancer,
    graphql: graphqlClient(balancer.url, KEY),
    async [Symbol.asyncDispose]() {
      clearInterval(probes);
      await Promise.all([...machines, ...hubs].map((service) => service.close()));
      balancer[Symbol.dispose]();
    },
  };
}

export type Cluster = Awaited<ReturnType<typeof startCluster>>;
