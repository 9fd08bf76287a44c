import { InvalidArgumentError, Option, type Command } from "commander";
import type { ReplayOptions } from "../replay/replay.js";
import { DEFAULT_CONFIG, hubCommand } from "./options.js";

const findingKinds = ["gains", "losses", "changes", "errors", "unreadable"] as const;

export type FindingKind = (typeof findingKinds)[number];

const MINUTES: Record<string, number> = { m: 1, h: 60, d: 24 * 60, w: 7 * 24 * 60 };

function pastTime(text: string): Date {
  const [, count, unit = ""] = /^(\d{1,6})([mhdw])$/.exec(text) ?? [];
  const given = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : NaN;
  const time = count ? Date.now() - Number(count) * (MINUTES[unit] ?? 0) * 60_000 : given;
  if (time <= Date.now()) return new Date(Math.max(0, time));
  throw new InvalidArgumentError(
    "Give an age such as 90m, 12h, 30d or 2w, or a past date such as 2026-01-31.",
  );
}

function kindList(text: string): FindingKind[] {
  return text.split(",").map((word) => {
    const kind = findingKinds.find((known) => known === word.trim().toLowerCase());
    if (kind) return kind;
    throw new InvalidArgumentError(`List some of these, with commas: ${findingKinds.join(", ")}.`);
  });
}

export function replayCommand(program: Command): void {
  hubCommand(
    program,
    "replay",
    "plan stored pushes again with another config, run nothing, and report the difference",
    "sdm replay --config next.ts",
    "sdm replay --config next.ts --since 2w --fail-on losses,errors --json",
  )
    .option("--config <file>", "the config to try", DEFAULT_CONFIG)
    .addOption(
      new Option("--since <age|date>", "how far back to go")
        .argParser(pastTime)
        .default(pastTime("30d"), "30d"),
    )
    .option("--machine <name>", "compare with this machine's plans (default: the config's own name)")
    .addOption(
      new Option("--fail-on <kinds>", "what makes the exit code 1")
        .argParser(kindList)
        .default(findingKinds, findingKinds.join(",")),
    )
    .option("--cache <dir>", "where to keep mirrors (default: ~/.cache/open-sdm)")
    .action(async (options: ReplayOptions) => (await import("../replay/replay.js")).replay(options));
}
