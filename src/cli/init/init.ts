import { existsSync, lstatSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import { packageRoot } from "../../support/package-root.js";
import { DEFAULT_CONFIG } from "../commands/options.js";
import { columns, plain, print, shellWord } from "../print/output.js";
import { STARTER_CONFIG, starterTsconfig } from "./starter.js";

const PACKAGE_PATH = join("node_modules", "open-sdm");

/** Adds what is missing, so it is safe to repeat, as after cloning a repository that has a config. */
export function init(dir: string): void {
  try {
    mkdirSync(dir, { recursive: true });
  } catch (error) {
    throw new SdmError("usage", `Cannot use ${plain(dir)} as a folder: ${messageOf(error)}. Name another.`);
  }
  const config = join(dir, DEFAULT_CONFIG);
  create(config, STARTER_CONFIG);
  create(join(dir, "tsconfig.json"), starterTsconfig(DEFAULT_CONFIG));
  if (!isInstalledFor(resolve(dir))) linkRunningCopy(dir);

  const option = relative(".", dir) === "" ? "" : ` --config ${shellWord(config)}`;
  print(
    "",
    "Next:",
    ...columns(
      [
        [plain(`sdm plan PATH/TO/A/REPO${option}`), "shows the goals that it would get, and why"],
        [plain(`sdm run PATH/TO/A/REPO${option}`), "runs them here"],
        [plain(`sdm start${option}`), "runs them on every push, once you connect or watch repositories"],
      ],
      "  ",
    ),
  );
}

function create(file: string, text: string): void {
  try {
    writeFileSync(file, text, { flag: "wx" });
    print(plain(`Wrote ${file}`));
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
    print(plain(`Kept ${file}, which already exists`));
  }
}

function isInstalledFor(dir: string): boolean {
  return existsSync(join(dir, PACKAGE_PATH)) || (dirname(dir) !== dir && isInstalledFor(dirname(dir)));
}

/** A link, not a path in tsconfig.json, so that nothing that gets committed names a folder of this host. */
function linkRunningCopy(dir: string): void {
  const link = join(dir, PACKAGE_PATH);
  if (lstatSync(link, { throwIfNoEntry: false })) {
    return print(plain(`Kept ${link}, a link that leads nowhere. Remove it, and run this again.`));
  }
  const isNewFolder = mkdirSync(dirname(link), { recursive: true }) !== undefined;
  if (isNewFolder) writeFileSync(join(dirname(link), ".gitignore"), "*\n");
  symlinkSync(packageRoot, link);
  print(plain(`Linked ${link} to this installation, so that an editor finds the types`));
}
