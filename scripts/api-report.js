// Writes api/NAME.api.md for each entry point in package.json. With `--check`, fails where one is out of date.
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { createPatch } from "diff";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readJson, root } from "./project.js";

const manifestPath = join(root, "package.json");
const manifest = readJson(manifestPath);

const PREFACE =
  "Written by `npm run api`. A declaration without `export` cannot be imported, so its name may change, but an " +
  "export has its shape. One that another entry point exports, or that the main one shows, is not repeated.";

/** Every declaration that an entry point exports or mentions, without comments. */
function declarationsOf(target, scratch) {
  const entry = join(root, target.replace(/\.js$/, ".d.ts"));
  if (!existsSync(entry)) throw new Error(`package.json exports ${target}, but the build made no ${entry}.`);
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: manifestPath,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: entry,
      newlineKind: "lf",
      compiler: { tsconfigFilePath: join(root, "tsconfig.json") },
      apiReport: {
        enabled: true,
        reportFileName: "entry",
        reportFolder: scratch,
        reportTempFolder: join(scratch, "draft"),
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: "error" } },
        extractorMessageReporting: { default: { logLevel: "none" } },
      },
    },
  });
  const { succeeded } = Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => (message.handled = message.logLevel !== "error"),
  });
  if (!succeeded) throw new Error(`The declarations of ${target} do not compile.`);
  const [, code] = /```ts\n([^]*)```/.exec(readFileSync(join(scratch, "entry.api.md"), "utf8"));
  return code
    .replace(/^ *\/\/.*\n/gm, "")
    .trim()
    .split(/\n\n+/);
}

function readEntryPoints() {
  const scratch = mkdtempSync(join(tmpdir(), "sdm-api-"));
  try {
    return Object.entries(manifest.exports)
      .filter(([, target]) => target.endsWith(".js"))
      .map(([subpath, target]) => ({
        name: join(manifest.name, subpath),
        all: declarationsOf(target, scratch),
      }));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** The same for a declaration in every report, where it may be exported or not, and may have been given a suffix. */
const keyOf = (declaration) =>
  declaration
    .replace(/^export \{.*\n?|^export /gm, "")
    .replace(/_\d\b/g, "")
    .trim();
const isExported = (declaration) => /^export /m.test(declaration);

function reportOf({ name, all }, entryPoints) {
  const elsewhere = new Set(
    entryPoints
      .filter((other) => other.name !== name)
      .flatMap((other) => (other.name === manifest.name ? other.all : other.all.filter(isExported)))
      .map(keyOf),
  );
  const own = all.filter((one) => isExported(one) || !elsewhere.has(keyOf(one)));
  return `# ${name}\n\n${PREFACE}\n\n\`\`\`ts\n${own.join("\n\n")}\n\`\`\`\n`;
}

const entryPoints = readEntryPoints();
mkdirSync(join(root, "api"), { recursive: true });
for (const entryPoint of entryPoints) {
  const path = `api/${entryPoint.name.replaceAll("/", ".")}.api.md`;
  const file = join(root, path);
  const [recorded, report] = [
    existsSync(file) ? readFileSync(file, "utf8") : "",
    reportOf(entryPoint, entryPoints),
  ];
  if (!process.argv.includes("--check")) {
    writeFileSync(file, report);
  } else if (recorded !== report) {
    console.error(createPatch(path, recorded, report));
    console.error(
      `${path} does not match the build. If the API was meant to change, run \`npm run api\` and commit api/.`,
    );
    process.exitCode = 1;
  }
}
