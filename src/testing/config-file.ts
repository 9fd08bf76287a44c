import type { Configuration } from "../machine/config/configuration.js";
import { loadConfig } from "../machine/config/load-config.js";

/** What a config file may import, wherever it stands: the entry points of the running copy. */
const modules = {
  "open-sdm": () => import("../index.js"),
  "open-sdm/microgrammar": () => import("../microgrammar/index.js"),
  "open-sdm/packs/jvm": () => import("../packs/jvm/index.js"),
  "open-sdm/packs/node": () => import("../packs/node/index.js"),
  "open-sdm/rug": () => import("../rug/index.js"),
};

export const loadConfigFile = (file: string): Promise<Configuration> => loadConfig(file, { modules });
