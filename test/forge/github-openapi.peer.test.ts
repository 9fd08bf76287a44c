import { expect, test } from "@jest/globals";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { CommitStatus } from "../../src/forge/forge.js";
import { gitHubForge } from "../../src/forge/github/github-forge.js";
import { loopbackServer } from "../helpers/loopback-server.js";

const peer = new URL("../peers/github-openapi/", import.meta.url);
const descriptions = new URL("node_modules/@octokit/openapi/generated/", peer);
const requirePeer = createRequire(fileURLToPath(new URL("package.json", peer)));
const { default: Ajv } = requirePeer("ajv");
const { default: addFormats } = requirePeer("ajv-formats");

const newestServer = readdirSync(descriptions)
  .filter((name) => /^ghes-[\d.]+json$/.test(name))
  .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
  .at(-1)!;

/** Answers 404 for a route that the description lacks, and 422 for a body that does not fit it. */
function describedServer(file: string, basePath: string) {
  const { paths, components } = JSON.parse(readFileSync(new URL(file, descriptions), "utf8"));
  const ajv = addFormats(new Ajv({ strict: false }));
  ajv.addFormat("repo.nwo", /^[^/]+\/[^/]+$/);
  const operations: string[] = [];

  function judge(method: string, url: string, mediaType: string, body: string): [number, string?] {
    const { pathname: path, searchParams } = new URL(url, "http://127.0.0.1");
    const fits = (template: string) =>
      new RegExp(`^${basePath}${template.replace(/\{.+?\}/g, "[^/]+")}$`).test(path);
    const operation =
      paths[Object.keys(paths).find((template) => fits(template) && paths[template][method])!]?.[method];
    if (!operation) return [404];
    if (method === "get") {
      const known = operation.parameters.map(({ name }) => name);
      operations.push(operation.operationId);
      return [[...searchParams.keys()].every((name) => known.includes(name)) ? 200 : 422];
    }
    const schema = operation.requestBody?.content[mediaType]?.schema;
    if (!schema) return [415];
    // GitHub ignores a field that it does not know, which would hide our misspelling it.
    if (!ajv.validate({ ...schema, additionalProperties: false, components }, JSON.parse(body))) {
      return [422, ajv.errorsText()];
    }
    operations.push(operation.operationId);
    return [Number(Object.keys(operation.responses)[0])];
  }

  return loopbackServer(({ method, url, headers }, body, response) => {
    const mediaType = headers["content-type"]?.split(";")[0] ?? "";
    const [status, message] = judge(method!.toLowerCase(), url!, mediaType, body.toString());
    response
      .writeHead(status, { "content-type": "application/json" })
      .end(JSON.stringify(method === "GET" ? [] : { message }));
  }).then((server) => ({ ...server, operations }));
}

test.each([
  ["api.github.com.json", ""],
  [newestServer, "/api/v3"],
])("statuses and pull requests fit %s", async (file, basePath) => {
  await using server = await describedServer(file, basePath);
  const api = gitHubForge({ url: server.url + basePath, token: "a-token" }).api!;
  const post = (changes: Partial<CommitStatus>) =>
    api.setCommitStatus(
      { owner: "acme", name: "shop.js" },
      { sha: "a".repeat(40), context: "sdm/build", state: "pending", description: "", ...changes },
    );

  await post({});
  await post({ state: "success", targetUrl: "https://sdm.example.com/goals/1" });
  await post({ state: "failure", description: "Größe 🚀\n".repeat(100) });
  await post({ state: "error", context: "x".repeat(300) });
  expect(server.operations).toEqual(Array(4).fill("repos/create-commit-status"));

  await api.ensurePullRequest(
    { owner: "acme", name: "shop" },
    { title: "Tidy", body: "", head: "fix/größe#1", base: "main" },
  );
  expect(server.operations.slice(4)).toEqual(["pulls/list", "pulls/create"]);

  await expect(post({ state: "bogus" as "error" })).rejects.toMatchObject({
    code: "invalid",
    message: expect.stringContaining("allowed values"),
  });
});
