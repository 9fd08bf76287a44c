import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "../../helpers/temp-dir.js";

/** A PATH with just enough for a machine, and these programs under these names. */
export function pathWith(programs: Record<string, string>) {
  const dir = tempDir();
  const where = (name) => execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim();
  for (const name of ["git", "sh", "rm"]) symlinkSync(where(name), join(dir, name));
  for (const [name, program] of Object.entries(programs)) symlinkSync(program, join(dir, name));
  return dir;
}
