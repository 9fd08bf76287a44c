import type { Command } from "commander";
import type { HubOptions } from "../remote/find-hub.js";
import { DEFAULT_DATA, hubCommand, withExamples } from "./options.js";

export function upkeepCommands(program: Command): void {
  backupCommands(program);
  machineCommands(program);
}

const backups = () => import("../serve/backup.js");

function backupCommands(program: Command): void {
  withExamples(program.command("backup <dir>"), "sdm backup /backups/monday", "sdm backup monday --no-files")
    .description("copy the hub's state into a new folder, while it runs")
    .option(
      "--data <dir>",
      `the hub's data folder (default: ${DEFAULT_DATA}, or with no SDM_DATABASE_URL, that of the hub that runs on this host)`,
    )
    .option("--no-files", "leave out outputs, caches, and logs that are in a bucket")
    .option("--json", "print JSON")
    .action(async (dir: string, options: { data?: string; files: boolean }) =>
      (await backups()).backUp(dir, options),
    );

  withExamples(
    program.command("restore <dir>"),
    "sdm restore /backups/monday",
    "SDM_DATABASE_URL=postgres://db/sdm sdm restore .sdm --data /var/lib/sdm",
  )
    .description("fill an empty store from a backup, or from the data folder of a stopped hub")
    .option("--data <dir>", "the new hub's data folder", DEFAULT_DATA)
    .option("--json", "print JSON")
    .action(async (dir: string, options: { data: string }) => (await backups()).restore(dir, options));
}

const machines = () => import("../admin/machines.js");

function machineCommands(program: Command): void {
  hubCommand(
    program,
    "redeliver [id...]",
    "send events that were set aside again; sdm status lists them",
    "sdm redeliver",
  ).action(async (ids: string[], options: HubOptions) => (await machines()).redeliver(ids, options));

  hubCommand(
    program,
    "forget <machine>",
    "stop keeping events and goals for a machine that is gone for good",
    "sdm forget old-sdm",
  ).action(async (name: string, options: HubOptions) => (await machines()).forget(name, options));
}
