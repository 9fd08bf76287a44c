import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { create } from "tar";
import { InMemoryProject } from "../../src/index.js";
import { loopbackServer } from "../helpers/loopback-server.js";
import { tempDir } from "../helpers/temp-dir.js";

export const json = (data) => `${JSON.stringify(data, null, 2)}\n`;

export const fromWindows = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;

export const projectOf = (files, repo = "cart") =>
  InMemoryProject.from(
    { owner: "acme", repo },
    ...Object.entries(files).map(([path, content]) => ({ path, content })),
  );

export async function filesOf(project) {
  const files = await project.getFiles();
  return Object.fromEntries(
    await Promise.all(files.map(async (file) => [file.path, String(await file.getContentBuffer())])),
  );
}

export function folderOf(files) {
  const dir = tempDir();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content, { mode: content.startsWith("#!") ? 0o755 : 0o644 });
  }
  return dir;
}

export const gitIn = (sdm, ...args) =>
  execFileSync("git", ["-C", sdm.repoDir, ...args], { encoding: "utf8" });

/** Serves `pad` in three versions, of which the first has an advisory. */
export async function padRegistry() {
  const tarballs = new Map();
  const downloads = [];
  const server = await loopbackServer(({ url }, _body, response) => {
    if (tarballs.has(url)) return (downloads.push(url), response.end(tarballs.get(url)));
    response.setHeader("content-type", "application/json");
    if (url === "/pad")
      return response.end(json({ name: "pad", "dist-tags": { latest: "2.0.0" }, versions, time }));
    if (!url.endsWith("/advisories/bulk")) return response.writeHead(404).end("{}");
    response.end(json({ pad: [{ id: 1, title: "Leaks", severity: "high", vulnerable_versions: "<1.0.1" }] }));
  });
  const [versions, time] = [{}, {}];
  for (const version of ["1.0.0", "1.0.1", "2.0.0"]) {
    const manifest = { name: "pad", version };
    const cwd = folderOf({
      "package/package.json": json(manifest),
      "package/index.js": `console.log("pad ${version}")`,
    });
    create({ cwd, file: join(cwd, "pad.tgz"), gzip: true, sync: true }, ["package"]);
    const [path, bytes] = [`/pad/-/pad-${version}.tgz`, readFileSync(join(cwd, "pad.tgz"))];
    const integrity = `sha512-${createHash("sha512").update(bytes).digest("base64")}`;
    tarballs.set(path, bytes);
    versions[version] = { ...manifest, dist: { tarball: server.url + path, integrity } };
    time[version] = "2020-01-01T00:00:00.000Z";
  }
  const npmrc = `registry=${server.url}/\nupdate-notifier=false\n`;
  return { ...server, downloads, npmrc };
}

export const pom = (body) => `<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  ${body}
</project>
`;

export const artifact = (tag, coordinates) => {
  const [groupId, artifactId, version] = coordinates.split(":");
  const inner = Object.entries({ groupId, artifactId, version }).map(([name, value]) =>
    value ? `<${name}>${value}</${name}>` : "",
  );
  return tag ? `<${tag}>${inner.join("")}</${tag}>` : inner.join("");
};

export const bootParent = (version) =>
  artifact("parent", `org.springframework.boot:spring-boot-starter-parent:${version}`);
