import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdir, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { valid } from "semver";
import { Parser } from "tar";
import { SdmError } from "../../index.js";
import { parseManifest, type Manifest } from "./manifest.js";
import { refuseLink } from "./npm-runner.js";
import { registryManifest } from "./registry-manifest.js";

/** It is held in memory, and sent as Base64 in one JSON text. */
const MAX_TARBALL_BYTES = 256 * 1024 * 1024;
const MAX_TEXT_BYTES = 1024 * 1024;

export interface Tarball {
  name: string;
  version: string;
  manifest: Manifest;
  bytes: Buffer;
  shasum: string;
  integrity: string;
}

/** It becomes part of an address that gets the token. */
export function checkedName(name = ""): string {
  if (/^(@[\w-][\w.-]*\/)?[a-z\d][\w.-]*$/i.test(name)) return name;
  throw new SdmError(
    "invalid",
    `package.json needs a name that can be published, not ${JSON.stringify(name)}.`,
  );
}

/** The one tarball that `npm pack` left in a folder. Scripts may have changed its name and version. */
export async function readTarball(dir: string): Promise<Tarball> {
  await refuseLink(dir);
  const [file, ...others] = await readdir(dir, { withFileTypes: true });
  if (!file?.isFile() || others.length > 0)
    throw new SdmError("failed", "npm pack did not make one tarball.");
  const path = join(dir, file.name);
  if ((await stat(path)).size > MAX_TARBALL_BYTES)
    throw new SdmError("too-large", "The package is over 256 MiB, the most that npm Build publishes.");
  const bytes = await readFile(path);
  const { paths, texts } = await contentsOf(
    bytes,
    /^package\/(package\.json|readme(\.(md|markdown|txt))?)$/i,
  );
  const manifest = parseManifest(texts.get("package.json") ?? "");
  const version = valid(manifest.version);
  if (!version)
    throw new SdmError("invalid", `The package's version, ${manifest.version}, is not a semantic one.`);
  const [readmeFilename, readme] = [...texts].find(([name]) => /^readme/i.test(name)) ?? [];
  return {
    name: checkedName(manifest.name),
    version,
    manifest: { ...registryManifest(manifest, paths), version, readme, readmeFilename },
    bytes,
    shasum: createHash("sha1").update(bytes).digest("hex"),
    integrity: `sha512-${createHash("sha512").update(bytes).digest("base64")}`,
  };
}

async function contentsOf(
  bytes: Buffer,
  wanted: RegExp,
): Promise<{ paths: string[]; texts: Map<string, string> }> {
  const paths: string[] = [];
  const texts = new Map<string, string>();
  const parser = new Parser({
    strict: true,
    filter(path, { size }) {
      paths.push(path.replace("package/", ""));
      return wanted.test(path) && size <= MAX_TEXT_BYTES;
    },
    onReadEntry(entry) {
      const chunks: Buffer[] = [];
      entry.on("data", (chunk) => chunks.push(chunk));
      entry.on("end", () => texts.set(entry.path.replace("package/", ""), Buffer.concat(chunks).toString()));
    },
  });
  const ended = once(parser, "end");
  parser.end(bytes);
  await ended;
  return { paths, texts };
}
