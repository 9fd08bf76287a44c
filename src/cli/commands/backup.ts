import type { Command } from "commander";
import { DEFAULT_DATA, withExamples } from "./options.js";

const load = () => import("../serve/backup.js");

export function backupCommands(program: Command): void {
  withExamples(program.command("backup <dir>"), "sdm backup /backups/monday", "sdm backup monday --no-files")
    .description("copy the hub's state into a new folder, while it runs")
    .option("--data <dir>", "the hub's data folder", DEFAULT_DATA)
    .option("--no-files", "leave out outputs, caches, and logs that are in a bucket")
    .action(async (dir: string, options: { data: string; files: boolean }) =>
      (await load()).backUp(dir, options),
    );

  withExamples(
    program.command("restore <dir>"),
    "sdm restore /backups/monday",
    "SDM_DATABASE_URL=postgres://db/sdm sdm restore .sdm --data /var/lib/sdm",
  )
    .description("fill an empty store from a backup, or from the data folder of a stopped hub")
    .option("--data <dir>", "the new hub's data folder", DEFAULT_DATA)
    .action(async (dir: string, options: { data: string }) => (await load()).restore(dir, options));
}
