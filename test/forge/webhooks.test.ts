import { describe, expect, test } from "@jest/globals";
import { forgesFromEnvironment } from "../../src/forge/forges.js";
import {
  type TestWebhook,
  ZERO_SHA,
  issueBody,
  pullRequestBody,
  pushBody,
  repositoryBody,
  signedWebhook,
} from "../helpers/webhooks.js";

const secret = "a webhook secret";
const [A, B, C] = ["a", "b", "c"].map((digit) => digit.repeat(40));
const [github, gitea] = forgesFromEnvironment({});
const repository = repositoryBody();
const push = pushBody({ before: A, after: B });

const eventsOf = (event: string, body: unknown, forge = github) =>
  forge.readWebhook(signedWebhook({ forge: forge.kind as "github", event, body, secret }), secret).events;
const refusal = (code: string, words: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });

describe.each([
  ["github", github],
  ["gitea", gitea],
] as const)("a delivery from %s", (kind, forge) => {
  const signed = (changes: Partial<TestWebhook> = {}) =>
    signedWebhook({ forge: kind, event: "push", body: push, secret, ...changes });
  const without = (part: string, { headers, body } = signed()) => ({
    headers: Object.fromEntries(Object.entries(headers).filter(([name]) => !name.includes(part))),
    body,
  });

  test("is checked over its raw bytes", () => {
    const json = JSON.stringify(pushBody({ after: B, commits: [{ id: B, message: "é 🚀 @" }] }), null, 3);
    const body = `\uFEFF${json.replaceAll(" @", " \\u2028")}\r\n`;
    const request = signed({ body, delivery: "d-1", contentType: "Application/JSON; charset=utf-8" });
    expect(forge.readWebhook(request, secret)).toMatchObject({
      deliveryId: "d-1",
      type: "push",
      events: [{ head: { message: "é 🚀 \u2028" } }],
    });
  });

  test("is refused when unsigned, changed or signed with another secret", () => {
    const changed = { ...signed(), body: Buffer.from(`${JSON.stringify(push)} `) };
    for (const request of [without("signature"), changed, signed({ secret: "another" })]) {
      expect(() => forge.readWebhook(request, secret)).toThrow(refusal("unauthenticated", "Secret"));
    }
    expect(() => forge.readWebhook(signed({ secret: "" }), "")).toThrow(refusal("unauthenticated", "Secret"));
  });

  test("may be form-encoded", () => {
    const payload = JSON.stringify(pushBody({ ref: "refs/heads/feat/größe#12+50%", after: B }));
    const form = {
      body: `${new URLSearchParams({ payload })}`,
      contentType: "application/x-www-form-urlencoded",
    };
    expect(forge.readWebhook(signed(form), secret).events).toMatchObject([{ name: "feat/größe#12+50%" }]);
    expect(() => forge.readWebhook(signed(form), "another")).toThrow(refusal("unauthenticated", "signature"));
  });

  test.each([
    [{ contentType: "text/xml" }, "Content type"],
    [{ contentType: "application/x-www-form-urlencoded" }, "payload"],
    [{ body: "{" }, "not JSON"],
    [{ body: "null" }, "body"],
    [{ event: "" }, "-Event"],
  ])("with %j is invalid", (changes, words) => {
    expect(() => forge.readWebhook(signed(changes), secret)).toThrow(refusal("invalid", words));
  });

  test("with no id is known by its type and body", () => {
    const idOf = (event: string, ref: string) =>
      forge.readWebhook(without("delivery", signed({ event, body: { repository, ref } })), secret).deliveryId;
    expect(idOf("create", "a")).toBe(idOf("create", "a"));
    expect(new Set([idOf("create", "a"), idOf("create", "b"), idOf("delete", "a")]).size).toBe(3);
  });

  test.each(["ping", "issue_comment", "pull_request_review", "constructor"])(
    "of %s has no events",
    (event) => {
      expect(eventsOf(event, {}, forge)).toEqual([]);
    },
  );
});

test("GitHub's documented example of a signature passes", () => {
  const headers = {
    "x-hub-signature-256": "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17",
    "x-github-event": "ping",
    "content-type": "application/json",
  };
  const request = { headers, body: Buffer.from("Hello, World!") };
  expect(() => github.readWebhook(request, "It's a Secret to Everybody")).toThrow(
    refusal("invalid", "not JSON"),
  );
});

describe("a push", () => {
  test("gives its ref, commits and people", () => {
    const person = { login: "author", name: "Test Author", email: "author@example.com" };
    const head = {
      sha: C,
      message: "Last",
      timestamp: "2026-01-02T01:00:00.000Z",
      author: person,
      committer: person,
    };
    const commits = [B, { id: C, message: "Last", timestamp: "2026-01-02T03:00:00+02:00" }];
    expect(eventsOf("push", pushBody({ before: A, after: C, commits }))).toEqual([
      {
        kind: "ref",
        repo: {
          forgeId: "1",
          owner: "acme",
          ownerType: "organization",
          name: "shop",
          defaultBranch: "main",
          isPrivate: false,
        },
        refType: "branch",
        name: "main",
        before: A,
        after: C,
        commits: [expect.objectContaining({ sha: B }), head],
        head,
        pusher: { login: "author", email: "author@example.com" },
      },
    ]);
  });

  test("needs only a repository, a ref and `after`", () => {
    const least = {
      repository: { id: 7, name: "shop", owner: { name: "acme" } },
      ref: "refs/heads/x",
      after: B.toUpperCase(),
    };
    const nulls = { before: null, commits: null, head_commit: null, pusher: null, sender: null };
    const repo = { forgeId: "7", owner: "acme", name: "shop", isPrivate: false };
    for (const body of [least, { ...least, ...nulls }]) {
      expect(eventsOf("push", body)).toEqual([
        { kind: "ref", repo, refType: "branch", name: "x", before: null, after: B, commits: [] },
      ]);
    }
  });

  test("that deletes a branch has no `after`, whatever else it lists", () => {
    const [event] = eventsOf("push", pushBody({ before: A, after: ZERO_SHA, headCommit: A }));
    expect(event).toMatchObject({ before: A, after: null, commits: [] });
    expect(event).not.toHaveProperty("head");
  });

  test("of an annotated tag names the commit, or says that it cannot", () => {
    const tag = { ref: "refs/tags/v1.0.0", after: C };
    expect(eventsOf("push", pushBody({ ...tag, headCommit: B }))).toMatchObject([
      { refType: "tag", name: "v1.0.0", after: B },
    ]);
    expect(eventsOf("push", pushBody({ ...tag, headCommit: null }))).toMatchObject([
      { after: C, unpeeled: true },
    ]);
  });

  test("of a branch keeps `after` when the head commit is another", () => {
    expect(eventsOf("push", pushBody({ after: C, commits: [], headCommit: B }))).toMatchObject([
      { after: C, head: undefined },
    ]);
  });

  test.each(["refs/notes/commits", "refs/pull/1/head"])("of %s has no events", (ref) => {
    expect(eventsOf("push", pushBody({ ref, after: B }))).toEqual([]);
  });

  test.each([
    ["after", { after: "abc" }],
    ["after", { after: undefined }],
    ["before", { before: "HEAD" }],
    ["commits.0.id", { commits: [{ id: `${A}\n` }] }],
    ["ref", { ref: "refs/heads/a..b" }],
    ["ref", { ref: "refs/heads/" }],
    ["repository.id", { repository: { ...repository, id: 1.5 } }],
    ["repository.name", { repository: { ...repository, name: ".." } }],
    ["repository.owner.login", { repository: { ...repository, owner: { login: "a/b" } } }],
    ["repository.owner.login", { repository: { ...repository, owner: {} } }],
  ])("with a bad %s is invalid", (field, changes) => {
    expect(() => eventsOf("push", { ...push, ...changes })).toThrow(refusal("invalid", `bad ${field}:`));
  });
});

describe("other events", () => {
  test("`create` says that refs changed, and `delete` says which is gone", () => {
    const tag = { repository, ref: "v1", ref_type: "tag" };
    expect(eventsOf("create", tag)).toMatchObject([{ kind: "repo", action: "refs-changed" }]);
    for (const body of [tag, { ...tag, ref: "refs/tags/v1" }]) {
      expect(eventsOf("delete", body)).toMatchObject([
        { kind: "ref", refType: "tag", name: "v1", after: null },
      ]);
    }
  });

  test.each([
    ["created", "created"],
    ["deleted", "deleted"],
    ["renamed", "changed"],
    ["transferred", "changed"],
  ])("a repository that is %s is %s", (given, action) => {
    expect(eventsOf("repository", { repository, action: given })).toMatchObject([{ kind: "repo", action }]);
  });

  test("an issue is open, closed by someone, or deleted", () => {
    expect(eventsOf("issues", issueBody({ body: null, assignees: ["kim"] }))).toMatchObject([
      { kind: "issue", state: "open", body: null, assignees: [{ login: "kim" }], closedBy: undefined },
    ]);
    expect(eventsOf("issues", issueBody({ action: "closed" }))).toMatchObject([
      { state: "closed", closedBy: { login: "author" }, closedAt: "2026-01-02T03:04:05.000Z" },
    ]);
    expect(eventsOf("issues", issueBody({ action: "deleted" }))).toMatchObject([{ state: "deleted" }]);
  });

  test.each([
    [undefined, false],
    [{ id: 2, owner: "other", name: "shop" }, true],
    [null, true],
  ])("a pull request whose head repository is %j has fromFork %s", (headRepo, fromFork) => {
    expect(eventsOf("pull_request", pullRequestBody({ headRepo }))).toMatchObject([
      {
        kind: "pull-request",
        fromFork,
        head: { branch: "feature", sha: B },
        base: { branch: "main", sha: A },
      },
    ]);
  });

  test("Gitea's variants and spellings become GitHub's", () => {
    expect(eventsOf("pull_request_sync", pullRequestBody({ action: "synchronized" }), gitea)).toMatchObject([
      { kind: "pull-request", action: "synchronize" },
    ]);
    expect(eventsOf("issue_label", issueBody({ action: "label_cleared" }), gitea)).toMatchObject([
      { kind: "issue", action: "unlabeled" },
    ]);
  });
});

test("a build of a fork's branch is not taken for one of ours with that name", () => {
  const builtIn = (id: unknown) =>
    eventsOf("workflow_run", {
      repository,
      workflow_run: { id: 5, head_sha: A, head_branch: "main", head_repository: { id } },
    });
  expect([...builtIn(repository.id), ...builtIn(987)]).toMatchObject([
    { build: { branch: "main" } },
    { build: { branch: "fork:main" } },
  ]);
});
