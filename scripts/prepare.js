// Installs and builds, each only when needed. `--dev` asks for the development tools even when dist/ is current.
import { install, isBuilt, isInstalled, npm, root } from "./project.js";

const needsBuild = !isBuilt();
if (!isInstalled(root, { dev: needsBuild || process.argv.includes("--dev") })) install(root);
if (needsBuild) npm(root, "run", "build");
