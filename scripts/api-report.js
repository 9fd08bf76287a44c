// Writes api/NAME.api.md for each entry point in package.json. With `--check`, fails where one is out of date.
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readJson, root } from "./project.js";

const isCheck = process.argv.includes("--check");
const manifestPath = join(root, "package.json");
const manifest = readJson(manifestPath);
const scratch = mkdtempSync(join(tmpdir(), "sdm-api-"));

function report(subpath, target) {
  const declarations = join(root, target.replace(/\.js$/, ".d.ts"));
  if (!existsSync(declarations)) {
    console.error(`package.json exports ${subpath}, but the build made no ${declarations}.`);
    return false;
  }
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: manifestPath,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: declarations,
      newlineKind: "lf",
      compiler: { tsconfigFilePath: join(root, "tsconfig.json") },
      apiReport: {
        enabled: true,
        reportFileName: join(manifest.name, subpath).replaceAll("/", "."),
        reportFolder: join(root, "api"),
        reportTempFolder: scratch,
        // A type that an export mentions is part of the API, whether or not it can be imported.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: "error" } },
        extractorMessageReporting: { default: { logLevel: "none" } },
      },
    },
  });
  return Extractor.invoke(config, {
    localBuild: !isCheck,
    printApiReportDiff: isCheck,
    messageCallback(message) {
      // Its own advice is to copy files that we are about to remove.
      if (message.logLevel === "info" || message.messageId === "console-api-report-not-copied") {
        message.handled = true;
      }
    },
  }).succeeded;
}

try {
  mkdirSync(join(root, "api"), { recursive: true });
  const entryPoints = Object.entries(manifest.exports).filter(([, target]) => target.endsWith(".js"));
  const results = entryPoints.map(([subpath, target]) => report(subpath, target));
  if (results.includes(false)) {
    if (isCheck)
      console.error(
        "api/ does not match the build. If the API was meant to change, run `npm run api` and commit api/.",
      );
    process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
