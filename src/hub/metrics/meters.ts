import type { Labels, Metric, Sample } from "./text.js";

/** Machines choose their own names, so the names past this many share one label. */
export const MAX_MACHINES = 100;
export const OTHER_MACHINES = "(other)";

const GOAL_SECONDS = [0.1, 1, 5, 15, 60, 300, 900, 3600];

class Histogram {
  readonly #series = new Map<string, { labels: Labels; counts: number[]; sum: number }>();
  readonly #bounds: number[];

  constructor(
    readonly name: string,
    readonly help: string,
    bounds: number[],
  ) {
    this.#bounds = [...bounds, Infinity];
  }

  observe(labels: Labels, ms: number): void {
    const key = JSON.stringify(labels);
    let series = this.#series.get(key);
    if (!series) this.#series.set(key, (series = { labels, counts: this.#bounds.map(() => 0), sum: 0 }));
    const seconds = Math.max(0, ms) / 1000;
    series.sum += seconds;
    series.counts = series.counts.map((count, at) => count + Number(seconds <= (this.#bounds[at] ?? 0)));
  }

  read(): Metric {
    const samples = [...this.#series.values()].flatMap(({ labels, counts, sum }): Sample[] => [
      ...this.#bounds.map((bound, at) => ({
        suffix: "_bucket",
        labels: { ...labels, le: bound === Infinity ? "+Inf" : String(bound) },
        value: counts[at] ?? 0,
      })),
      { suffix: "_sum", labels, value: sum },
      { suffix: "_count", labels, value: counts.at(-1) ?? 0 },
    ]);
    return { name: this.name, type: "histogram", help: this.help, samples };
  }
}

/** What this one process has done since it started. */
export class Meters {
  readonly #machines = new Set<string>();
  readonly #webhooks = new Histogram(
    "sdm_webhook_duration_seconds",
    "How long this hub took to answer a webhook.",
    [0.005, 0.025, 0.1, 0.5, 2.5, 10],
  );
  readonly #waits = new Histogram(
    "sdm_goal_wait_seconds",
    "How long a goal that this hub assigned had waited for a slot or a lock.",
    GOAL_SECONDS,
  );
  readonly #durations = new Histogram(
    "sdm_goal_duration_seconds",
    "How long an attempt ran whose end this hub recorded.",
    GOAL_SECONDS,
  );

  webhookAnswered(status: number, ms: number): void {
    this.#webhooks.observe({ result: status < 400 ? "stored" : status < 500 ? "refused" : "failed" }, ms);
  }

  goalStarted(machine: string, waitedMs: number): void {
    this.#waits.observe({ machine: this.#label(machine) }, waitedMs);
  }

  attemptEnded(machine: string, result: string, ms: number): void {
    this.#durations.observe({ machine: this.#label(machine), result }, ms);
  }

  read(): Metric[] {
    const { user, system } = process.cpuUsage();
    const one = (name: string, type: Metric["type"], help: string, value: number): Metric => ({
      name,
      type,
      help,
      samples: [{ value }],
    });
    return [
      ...[this.#webhooks, this.#waits, this.#durations].map((histogram) => histogram.read()),
      one("process_cpu_seconds_total", "counter", "Processor time of this hub.", (user + system) / 1e6),
      one("process_resident_memory_bytes", "gauge", "Memory of this hub.", process.memoryUsage.rss()),
    ];
  }

  #label(machine: string): string {
    if (this.#machines.size < MAX_MACHINES) this.#machines.add(machine);
    return this.#machines.has(machine) ? machine : OTHER_MACHINES;
  }
}
