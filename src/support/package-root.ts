import { createRequire } from "node:module";
import { dirname } from "node:path";

/** The folder of the running copy. It is asked for by name, since the build moves code between files. */
export const packageRoot = dirname(createRequire(import.meta.url).resolve("open-sdm/package.json"));
