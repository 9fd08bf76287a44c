import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { spawnSync } from "node:child_process";
import { forgesFromEnvironment } from "../../src/forge/forges.js";
import { codeOf } from "../../src/support/errors.js";
import { issueBody, pullRequestBody, pushBody, repositoryBody, signedWebhook } from "../helpers/webhooks.js";

const seed = 2866;
const secret = "a webhook secret";
const [github, gitea] = forgesFromEnvironment({});
const forgeKind = fc.constantFrom("github" as const, "gitea" as const);
const SHA = "b".repeat(40);

const bodies: [string, object][] = [
  ["push", pushBody({ before: "a".repeat(40), after: SHA })],
  ["push", pushBody({ ref: "refs/tags/v1", after: SHA })],
  ["delete", { repository: repositoryBody(), ref: "old", ref_type: "branch" }],
  ["repository", { repository: repositoryBody(), action: "created" }],
  ["issues", issueBody({ action: "closed", assignees: ["kim"] })],
  ["pull_request", pullRequestBody()],
  [
    "status",
    { repository: repositoryBody(), sha: SHA, state: "success", context: "scan", updated_at: "2026-01-01" },
  ],
  [
    "release",
    { repository: repositoryBody(), action: "published", release: { id: 1, tag_name: "v1", author: {} } },
  ],
  [
    "workflow_run",
    {
      repository: repositoryBody(),
      workflow_run: { id: 1, head_sha: SHA, status: "completed", run_number: 1 },
    },
  ],
];

/** The events, or undefined for a body refused as invalid. Any other error fails the test. */
function read(forge: "github" | "gitea", event: string, body: unknown) {
  try {
    return { github, gitea }[forge].readWebhook(signedWebhook({ forge, event, body, secret }), secret).events;
  } catch (error) {
    if (codeOf(error) === "invalid") return undefined;
    throw error;
  }
}

/** Each field at any depth, with the object that holds it. */
function fieldsOf(value: unknown): [Record<string, unknown>, string][] {
  if (typeof value !== "object" || value === null) return [];
  const holder = value as Record<string, unknown>;
  return Object.keys(holder).flatMap((key) => [[holder, key], ...fieldsOf(holder[key])]);
}

test.each(bodies)("a %s body with broken fields is invalid, or gives sound events", (event, whole) => {
  const junk = fc.oneof(
    fc.constantFrom(
      undefined,
      null,
      "",
      "..",
      "a/b",
      "\0",
      "0001-01-01T00:00:00Z",
      "+275760-09-13",
      -1,
      1e21,
      [],
      {},
    ),
    fc.jsonValue({ maxDepth: 1 }),
  );
  const outcomes = new Set<boolean>();
  fc.assert(
    fc.property(
      forgeKind,
      fc.array(fc.tuple(fc.nat(), junk), { minLength: 1, maxLength: 3 }),
      (forge, breaks) => {
        const body = JSON.parse(JSON.stringify(whole));
        const fields = fieldsOf(body);
        for (const [index, value] of breaks) {
          const [holder, key] = fields[index % fields.length];
          holder[key] = value;
        }

        const events = read(forge, event, body);
        outcomes.add(events === undefined);
        for (const { repo } of events ?? []) {
          expect(github.cloneUrl(repo)).toBe(
            new URL(`https://github.com/${repo.owner}/${repo.name}.git`).href,
          );
        }
        for (const [holder, key] of fieldsOf(events)) {
          if (holder[key] === null)
            expect(["before", "after", "body", "closedAt", "url", "description", "targetUrl"]).toContain(key);
          else if (holder[key] === undefined) continue;
          else if (/^(sha|before|after)$/.test(key)) expect(holder[key]).toMatch(/^[0-9a-f]{40}$/);
          else if (/At$|^timestamp$/.test(key)) expect(holder[key]).toMatch(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
        }
      },
    ),
    { seed, numRuns: 300 },
  );
  expect(outcomes.size).toBe(2);
});

test("a body that is cut short is invalid", () => {
  fc.assert(
    fc.property(forgeKind, fc.constantFrom(...bodies), fc.nat(), (forge, [event, body], length) => {
      const json = JSON.stringify(body);
      expect(read(forge, event, json.slice(0, length % json.length))).toBeUndefined();
    }),
    { seed },
  );
});

test("no other signature passes", () => {
  const request = signedWebhook({ event: "ping", body: {}, secret });
  const right = request.headers["x-hub-signature-256"];
  const wrong = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.nat(right.length - 1).map((length) => right.slice(0, length)),
    fc.string({ minLength: 1 }).map((more) => right + more),
  );
  fc.assert(
    fc.property(wrong, (signature) => {
      const headers = { ...request.headers, "x-hub-signature-256": signature };
      expect(() => github.readWebhook({ ...request, headers }, secret)).toThrow(
        expect.objectContaining({ code: "unauthenticated" }),
      );
    }),
    { seed },
  );
});

test("a branch's name is taken exactly when git allows it", () => {
  const piece = fc.constantFrom(..."aaaöö🚀#%+-@{./ ~^:?*[\\\t", ".lock", "a", "b", "/a");
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 4 }), (name) => {
      const ref = `refs/heads/${name}`;
      const isAllowed = spawnSync("git", ["check-ref-format", ref]).status === 0;
      const events = read("github", "push", pushBody({ ref, after: SHA }));
      expect(events).toEqual(isAllowed ? [expect.objectContaining({ name })] : undefined);
    }),
    { seed, numRuns: 120 },
  );
});
