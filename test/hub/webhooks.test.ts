import { afterEach, describe, expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import { once } from "node:events";
import { request } from "node:http";
import { brotliDecompressSync } from "node:zlib";
import { Burst } from "../../src/hub/ingest/burst.js";
import { Intake } from "../../src/hub/ingest/intake.js";
import { batchesOf } from "../../src/hub/store/columns.js";
import { eventually } from "../helpers/eventually.js";
import { KEY, SECRET, sha, testHub } from "../helpers/test-hub.js";
import { issueBody, pullRequestBody, pushBody, repositoryBody, signedWebhook } from "../helpers/webhooks.js";
import { wireMachine } from "../helpers/wire-machine.js";

const [a, b, c] = ["a", "b", "c"].map(sha);
const heads = async (hub) =>
  (await hub.graphql("{ Repo { branches { name commit { sha } } } }")).Repo[0].branches.map(
    ({ name, commit }) => [name, commit.sha],
  );
const pushed = async (hub) =>
  (await hub.graphql("{ Push(orderBy: [id_asc]) { after { sha } } }")).Push.map(({ after }) => after.sha);

async function storedBodies(hub) {
  const rows = await hub.store.db
    .selectFrom("webhook")
    .innerJoin("webhookBatch", "webhookBatch.id", "batchId")
    .select(["webhook.id", "bodies", "start", "size"])
    .execute();
  return Object.fromEntries(
    rows.map(({ id, bodies, start, size }) => [
      id,
      brotliDecompressSync(bodies).toString("utf8", start, start + size),
    ]),
  );
}

describe("intake", () => {
  test("a push is correlated with its organisation, repository, commits and people", async () => {
    const hub = await testHub();
    await hub.push({
      before: a,
      after: c,
      commits: [
        { id: b, message: "First" },
        { id: c, message: "Second" },
      ],
    });
    const { Push } = await hub.graphql(`{ Push {
      branch isHead before { sha } commits { message } pusher { login }
      after { sha url author { login person { name emails { address } } } pushes { branch } }
      repo { owner name defaultBranch cloneUrl org { ownerType repos { name } provider { providerId } } }
    } }`);
    expect(Push).toEqual([
      {
        branch: "main",
        isHead: true,
        before: { sha: a },
        commits: [{ message: "First" }, { message: "Second" }],
        pusher: { login: "author" },
        after: {
          sha: c,
          url: `http://127.0.0.1:9/acme/shop/commit/${c}`,
          author: {
            login: "author",
            person: { name: "Test Author", emails: [{ address: "author@example.com" }] },
          },
          pushes: [{ branch: "main" }],
        },
        repo: {
          ...{
            owner: "acme",
            name: "shop",
            defaultBranch: "main",
            cloneUrl: "http://127.0.0.1:9/acme/shop.git",
          },
          org: { ownerType: "organization", repos: [{ name: "shop" }], provider: { providerId: "github" } },
        },
      },
    ]);
    expect(hub.logged.filter((line) => line.includes("GITHUB_TOKEN"))).toHaveLength(1);
  });

  test("what is refused is not stored, and what is not modelled is", async () => {
    const hub = await testHub();
    const body = pushBody({ after: a });
    expect((await hub.post({ event: "push", body, secret: "another" })).status).toBe(401);
    expect((await hub.post({ event: "push", body: "{ not json" })).status).toBe(400);
    const xml = await hub.post({ event: "push", body, contentType: "text/xml" });
    expect([xml.status, await xml.text()]).toEqual([400, expect.stringMatching(/content type/i)]);
    expect((await hub.post({ event: "star", body: { action: "created" } })).status).toBe(202);
    expect(await hub.store.db.selectFrom("webhook").select("type").execute()).toEqual([{ type: "star" }]);
  });

  test("a body past the limit is refused before it is sent", async () => {
    const hub = await testHub();
    const headers = { "content-type": "application/json", "content-length": 26 << 20 };
    const sending = request(`${hub.url}/webhooks/github`, { method: "POST", headers });
    sending.flushHeaders();
    expect((await once(sending, "response"))[0].statusCode).toBe(413);
    sending.destroy();
  });

  test("with no secret set, every webhook is refused, naming the setting", async () => {
    const hub = await testHub({ webhookSecret: "" });
    const answer = await hub.post({ event: "push", body: pushBody({ after: a }), secret: "" });
    expect([answer.status, await answer.text()]).toEqual([
      401,
      expect.stringContaining("SDM_WEBHOOK_SECRET"),
    ]);
  });

  test("a form-encoded body is the same as JSON, and Gitea's repositories are its own", async () => {
    const hub = await testHub();
    const form = new URLSearchParams({ payload: JSON.stringify(pushBody({ after: a })) }).toString();
    await hub.send("push", form, { contentType: "application/x-www-form-urlencoded" });
    await hub.send("push", pushBody({ after: a }), { forge: "gitea" });
    const { Push } = await hub.graphql("{ Push { repo { providerId } } }");
    expect(Push.map(({ repo }) => repo.providerId)).toEqual(["gitea", "github"]);
  });

  test("a body split inside a character keeps its signature, its bytes and its text", async () => {
    const hub = await testHub();
    const message = "Größe 🚀\u2028\0 and what follows";
    const text = JSON.stringify(
      pushBody({ ref: "refs/heads/feat/größe#12+50%", after: a, commits: [{ id: a, message }] }),
      null,
      3,
    );
    const { headers, body } = signedWebhook({ event: "push", body: text, secret: SECRET });
    const cut = body.indexOf("🚀") + 2;
    const sending = request(`${hub.url}/webhooks/github`, { method: "POST", headers });
    await new Promise((resolve) => sending.write(body.subarray(0, cut), resolve));
    expect((await once(sending.end(body.subarray(cut)), "response"))[0].statusCode).toBe(202);
    await hub.correlated();
    const { Push } = await hub.graphql('{ Push(branch: "feat/größe#12+50%") { after { message } } }');
    expect(Push).toEqual([{ after: { message } }]);
    expect(Object.values(await storedBodies(hub))).toEqual([body.toString()]);
  });

  test("one push sent at once, under two ids and after a restart is delivered once", async () => {
    let hub = await testHub();
    await (await wireMachine(hub)).leave();
    const body = pushBody({ before: a, after: b });
    const answers = await Promise.all(
      ["1", "1", "1", "2"].map((delivery) => hub.post({ event: "push", body, delivery })),
    );
    expect(answers.map(({ status }) => status)).toEqual([202, 202, 202, 202]);
    hub = await hub.restart();
    await hub.push({ before: b, after: c });
    for (const delivery of ["1", "3"]) await hub.send("push", body, { delivery });
    expect(await pushed(hub)).toEqual([b, c]);
    expect((await hub.graphql("{ Delivery { id } }")).Delivery).toHaveLength(2);
  });

  test("an event that cannot be correlated holds up no other, and is kept", async () => {
    const hub = await testHub();
    const broken = { id: "0", connectionId: "github", events: '[{"kind":"ref"}]' };
    await hub.store.write((tx) => tx.db.insertInto("inbox").values(broken).execute());
    await hub.post({ event: "push", body: pushBody({ after: a }) });
    await eventually(async () => expect(await pushed(hub)).toEqual([a]));
    expect((await hub.graphql("{ uncorrelatedWebhooks }")).uncorrelatedWebhooks).toHaveLength(1);
  });
});

describe("a burst", () => {
  const steps = Array.from({ length: 40 }, (_, step) => step + 1);
  const pushAt = (step) =>
    pushBody({
      before: step > 1 ? sha(step - 1) : null,
      after: sha(step),
      commits: [{ id: sha(step), message: "ö\0".repeat(step) }],
    });
  const spooled = async (hub) =>
    (await hub.store.db.selectFrom("spool").select("count").execute()).reduce(
      (sum, row) => sum + row.count,
      0,
    );

  /** The burst lasts until the test ends it. */
  async function hubInBurst() {
    const isOn = jest.spyOn(Burst.prototype, "isOn", "get").mockReturnValue(true);
    const start = Date.now();
    const now = jest.spyOn(Date, "now").mockReturnValue(start);
    const hub = await testHub();
    const first = new Intake(hub.store);
    const save = (body, delivery, intake = first) => {
      const signed = signedWebhook({ event: "push", body, delivery, secret: SECRET });
      const webhook = hub.forges.get("github")!.readWebhook(signed, SECRET);
      return intake.save({ ...webhook, connectionId: "github", body: signed.body });
    };
    for (const together of batchesOf([...steps, 1, 40], 14))
      await Promise.all(together.map((step) => save(pushAt(step), `d${step}`)));
    expect(await spooled(hub)).toBe(38);
    return { hub, save, isOn, wait: (ms) => now.mockReturnValue(start + ms) };
  }

  afterEach(() => void jest.restoreAllMocks());

  test("outlasts a restart: each webhook is kept once, in its order, with its own bytes", async () => {
    const { hub: first, isOn } = await hubInBurst();
    const hub = await first.restart();
    expect(await spooled(hub)).toBe(38);
    isOn.mockRestore();
    await hub.correlated();
    expect(await pushed(hub)).toEqual(steps.map(sha));
    expect(await storedBodies(hub)).toEqual(
      Object.fromEntries(steps.map((step) => [`github:d${step}`, JSON.stringify(pushAt(step))])),
    );
  });

  test("holds up no quiet repository, counts as backlog, and is correlated even if it never ends", async () => {
    const { hub, save, wait } = await hubInBurst();
    await save(pushBody({ repo: { id: 2, owner: "acme", name: "blog" }, after: a }), "quiet");
    await eventually(async () => expect(await pushed(hub)).toEqual([...[1, 2, 3, 4].map(sha), a]));
    const metrics = await fetch(`${hub.url}/metrics`, { headers: { authorization: `Bearer ${KEY}` } });
    expect(await metrics.text()).toContain("\nsdm_inbox_webhooks 38\n");
    wait(6_000);
    await hub.correlated();
    expect(await pushed(hub)).toHaveLength(41);
  });

  test.each(["the same", "another"])(
    "is not overtaken by a webhook that %s hub gets just after it",
    async (which) => {
      const { hub, save, isOn } = await hubInBurst();
      isOn.mockRestore();
      await save(pushAt(41), "after", which === "another" ? new Intake(hub.store) : undefined);
      await hub.correlated();
      expect(await pushed(hub)).toEqual([...steps, 41].map(sha));
    },
  );

  test("a commit that hangs holds up no later webhook", async () => {
    const { hub, save, isOn } = await hubInBurst();
    isOn.mockRestore();
    let writes = 0;
    const write = (work) => (writes++ === 0 ? new Promise(() => undefined) : hub.store.write(work));
    const intake = new Intake({ write });
    void save(pushAt(99), "hung", intake);
    await eventually(() => expect(writes).toBe(1));
    await save(pushAt(41), "after", intake);
    await hub.correlated();
    expect((await pushed(hub)).at(-1)).toBe(sha(41));
  });
});

describe("refs", () => {
  test("a deleted branch is recorded, once, and is no push", async () => {
    const hub = await testHub();
    const machine = await wireMachine(hub, {
      subscriptions: ["subscription Gone { DeletedBranch { name commit { sha } } }"],
    });
    await hub.push({ ref: "refs/heads/topic", after: a, headCommit: null });
    await hub.push({ ref: "refs/heads/topic", before: a, after: null });
    await hub.send("delete", { ref: "topic", ref_type: "branch", repository: repositoryBody() });
    expect((await machine.events(1))[0].data).toEqual({
      DeletedBranch: [{ name: "topic", commit: { sha: a } }],
    });
    expect((await hub.graphql("{ DeletedBranch { id } }")).DeletedBranch).toHaveLength(1);
    expect([await pushed(hub), await heads(hub)]).toEqual([[a], []]);
  });

  test("an annotated tag is a tag, of its commit", async () => {
    const hub = await testHub();
    await hub.push({ after: a });
    for (const _twice of [1, 2])
      await hub.push({ ref: "refs/tags/v1.0.0", after: sha("tag object"), headCommit: a });
    expect(await hub.graphql("{ Tag { name ref commit { sha tags { name } } } }")).toEqual({
      Tag: [{ name: "v1.0.0", ref: "refs/tags/v1.0.0", commit: { sha: a, tags: [{ name: "v1.0.0" }] } }],
    });
    expect([await pushed(hub), await heads(hub)]).toEqual([[a], [["main", a]]]);
  });

  test("a late webhook is a push, but does not move the branch back", async () => {
    const hub = await testHub();
    await hub.push({ after: a });
    await hub.push({ before: b, after: c });
    await hub.push({ before: a, after: b });
    expect([await pushed(hub), await heads(hub)]).toEqual([[a, c, b], [["main", c]]]);
  });

  test("a branch that returns to an earlier commit has a new push", async () => {
    const hub = await testHub();
    for (const [before, after] of [
      [null, a],
      [a, b],
      [b, a],
      [a, b],
    ])
      await hub.push({ before, after });
    expect([await pushed(hub), await heads(hub)]).toEqual([[a, b, a, b], [["main", b]]]);
  });

  test("in any order and with repeats, each push is stored once and the branch ends on the last", async () => {
    const hub = await testHub();
    const arrivals = fc.integer({ min: 1, max: 7 }).chain((length) => {
      const once = Array.from({ length }, (_, index) => index + 1);
      return fc.shuffledSubarray([...once, ...once], { minLength: 2 * length });
    });
    let runs = 0;
    const property = fc.asyncProperty(arrivals, async (order) => {
      const branch = `b${++runs}`;
      for (const step of order) {
        const body = pushBody({
          ref: `refs/heads/${branch}`,
          before: step > 1 ? sha(step - 1) : null,
          after: sha(step),
        });
        await hub.post({ event: "push", body });
      }
      await hub.correlated();
      const { Push } = await hub.graphql(`{ Push(branch: "${branch}") { isHead after { sha } } }`);
      expect(Push).toHaveLength(order.length / 2);
      expect(Push.filter(({ isHead }) => isHead)).toEqual([
        { isHead: true, after: { sha: sha(order.length / 2) } },
      ]);
    });
    await fc.assert(property, { seed: 7, numRuns: 30 });
  });

  test("a late webhook does not undo a rename", async () => {
    const hub = await testHub();
    const named = (name, updated_at) => ({
      action: "renamed",
      repository: { ...repositoryBody({ id: 1, owner: "acme", name }), updated_at },
    });
    await hub.send("repository", named("store", "2026-02-01T00:00:00Z"));
    await hub.send("repository", named("shop", "2026-01-01T00:00:00Z"));
    expect((await hub.graphql("{ Repo { name } }")).Repo).toEqual([{ name: "store" }]);
  });

  test("a renamed and moved repository is the same one, and its addresses never come from the payload", async () => {
    const hub = await testHub();
    await hub.push({ after: a });
    const body = pushBody({ repo: { id: 1, owner: "other", name: "Shop" }, before: a, after: b });
    await hub.send("push", {
      ...body,
      repository: { ...body.repository, clone_url: "http://127.0.0.1:1/x.git" },
    });
    const repo = { owner: "other", name: "Shop", cloneUrl: "http://127.0.0.1:9/other/Shop.git" };
    expect((await hub.graphql("{ Push { repo { owner name cloneUrl } } }")).Push).toEqual([
      { repo },
      { repo },
    ]);
  });
});

describe("issues and pull requests", () => {
  test("a late event is delivered as it was, and does not undo a later one", async () => {
    const hub = await testHub();
    const machine = await wireMachine(hub, {
      subscriptions: ['subscription New { Issue(action: "opened") { state openedBy { login } } }'],
    });
    await hub.send(
      "issues",
      issueBody({ action: "closed", updatedAt: "2026-02-01T00:00:00Z", assignees: ["triage"] }),
    );
    await hub.send("issues", issueBody({ action: "opened" }));
    expect((await machine.events(1))[0].data.Issue).toEqual([
      { state: "open", openedBy: { login: "author" } },
    ]);
    expect((await hub.graphql("{ Issue { number state assignees { login } url } }")).Issue).toEqual([
      {
        number: 1,
        state: "closed",
        assignees: [{ login: "triage" }],
        url: "http://127.0.0.1:9/acme/shop/issues/1",
      },
    ]);
  });

  test("a pull request knows its commits and whether it is from a fork", async () => {
    const hub = await testHub();
    const head = { branch: "main", sha: b };
    await hub.push({ after: a });
    await hub.send(
      "pull_request",
      pullRequestBody({ action: "enqueued", head, headRepo: { id: 2, owner: "fork", name: "shop" } }),
    );
    expect(
      (await hub.graphql("{ PullRequest(merged: false) { action fromFork head { sha } branch { name } } }"))
        .PullRequest,
    ).toEqual([{ action: "other", fromFork: true, head: { sha: b }, branch: null }]);
  });
});
