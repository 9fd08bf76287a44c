import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { World } from "./contract.js";

const peer = new URL("../peers/github-openapi/", import.meta.url);
const descriptions = new URL("node_modules/@octokit/openapi/generated/", peer);
const requirePeer = createRequire(fileURLToPath(new URL("package.json", peer)));
const { default: Ajv } = requirePeer("ajv");
const { default: addFormats } = requirePeer("ajv-formats");

export const newestServer = readdirSync(descriptions)
  .filter((name) => /^ghes-[\d.]+json$/.test(name))
  .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
  .at(-1)!;

/**
 * Holds a request to GitHub's OpenAPI description: its route, its query and its body. The stand-in's answer may
 * have only fields that the description has, so we read none that GitHub does not send.
 */
export function judgeBy(file: string): NonNullable<World["judge"]> {
  const { paths, components } = JSON.parse(readFileSync(new URL(file, descriptions), "utf8"));
  const ajv = addFormats(new Ajv({ strict: false, validateSchema: false }));
  ajv.addFormat("repo.nwo", /^[^/]+\/[^/]+$/);
  const resolve = (node) =>
    node?.$ref
      ? node.$ref
          .split("/")
          .slice(2)
          .reduce((at, key) => at[key], components)
      : node;
  const routes = Object.keys(paths)
    .sort((a, b) => b.split("/").length - a.split("/").length || a.split("{").length - b.split("{").length)
    .map((path) => ({
      path,
      pattern: new RegExp(`^${path.replace(/\{(ref|branch)\}$/, ".+").replace(/\{.+?\}/g, "[^/]+")}$`),
    }));
  const checks = new Map();

  /** Ajv takes `nullable` only beside a type, and would compile every component to follow one reference. */
  const inlined = (schema) =>
    JSON.parse(
      JSON.stringify(schema, (key, node) => {
        if (key === "discriminator") return undefined;
        return node?.nullable && !node.type ? { ...node, nullable: undefined } : resolve(node);
      }),
    );

  function strangers(value, given, at: string): string[] {
    if (typeof value !== "object" || value === null) return [];
    const variants = (node) =>
      [resolve(node)].flatMap((one) => [
        one,
        ...[one.allOf, one.anyOf, one.oneOf].flatMap((list) => list ?? []).flatMap(variants),
      ]);
    return Object.entries(value).flatMap(([key, field]) => {
      const known = variants(given).flatMap(
        (one) =>
          (Array.isArray(value) ? one.items : (one.properties?.[key] ?? one.additionalProperties)) || [],
      );
      return known.length > 0 ? strangers(field, { anyOf: known }, `${at}.${key}`) : [`${at} has no ${key}`];
    });
  }

  return ({ method, url, body, status, answer }) => {
    const verb = method.toLowerCase();
    const operation =
      paths[
        routes.find(({ path, pattern }) => paths[path][verb] && pattern.test(url.pathname))?.path ?? ""
      ]?.[verb];
    if (!operation) return [`There is no ${method} ${url.pathname}`];
    const { operationId: id, parameters = [], requestBody, responses } = operation;
    const known = parameters.map((one) => resolve(one).name);
    const complaints = [...url.searchParams.keys()]
      .filter((name) => !known.includes(name))
      .map((name) => `${id} takes no ${name}`);
    if (body || requestBody?.required) {
      const schema = requestBody.content["application/json"].schema;
      // GitHub ignores a field that it does not know, which would hide our misspelling it.
      complaints.push(...strangers(JSON.parse(body), schema, id));
      if (!checks.has(id)) checks.set(id, ajv.compile(inlined(schema)));
      if (!checks.get(id)(JSON.parse(body)))
        complaints.push(`${id}: ${ajv.errorsText(checks.get(id).errors)}`);
    }
    if (status >= 300) return complaints;
    if (!responses[status]) return [...complaints, `${id} never answers ${status}`];
    return [
      ...complaints,
      ...(answer
        ? strangers(
            JSON.parse(answer),
            resolve(responses[status]).content["application/json"].schema,
            `${id}'s answer`,
          )
        : []),
    ];
  };
}
