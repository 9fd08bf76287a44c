import { findProgram } from "./service.js";

export function findChromium() {
  const howToInstall = "apt-get install chromium, or any Chrome";
  return { TEST_CHROMIUM_BIN: findProgram("chromium", { variable: "TEST_CHROMIUM_BIN", howToInstall }) };
}
