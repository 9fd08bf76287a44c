import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

export function loadOurs() {
  const dist = resolve(process.env.SDM_DIST ?? resolve(import.meta.dirname, "../../dist"));
  return import(pathToFileURL(resolve(dist, "microgrammar/index.js")).href);
}

export function loadPeer() {
  const require = createRequire(new URL("../../test/peers/microgrammar/package.json", import.meta.url));
  try {
    return require("@atomist/microgrammar");
  } catch (cause) {
    throw new Error("The peer is missing. Run: npm ci --ignore-scripts --prefix test/peers/microgrammar", {
      cause,
    });
  }
}
