import { dirname, join } from "node:path";
import { install, isInstalled, root } from "../../scripts/project.js";
import { findProgram } from "./service.js";

/** The programs that the packs run. */
export function findToolchains() {
  const managers = join(root, "test", "packs", "managers");
  if (!isInstalled(managers, { dev: true })) install(managers);
  const folders = [
    findProgram("mvn", { variable: "TEST_MAVEN_BIN", howToInstall: "apt-get install maven" }),
    findProgram("checkstyle", {
      variable: "TEST_CHECKSTYLE_BIN",
      howToInstall: "apt-get install checkstyle",
    }),
  ].map((program) => dirname(program));
  return { PATH: [process.env.PATH, ...folders].join(":") };
}
