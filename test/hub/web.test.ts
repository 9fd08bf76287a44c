import { expect, jest, test } from "@jest/globals";
import { once } from "node:events";
import { WebSocket } from "ws";
import { RefChecker } from "../../src/hub/pushes/ref-checker.js";
import { parsePublicUrl } from "../../src/hub/web/links.js";
import { WebTokens } from "../../src/hub/web/tokens.js";
import { eventually } from "../helpers/eventually.js";
import { KEY, sha, testHub, type TestHub } from "../helpers/test-hub.js";
import { wireMachine } from "../helpers/wire-machine.js";

const post = (hub: TestHub, path: string, body: object, headers = {}) =>
  fetch(hub.url + path, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify(body),
  });

async function signIn(hub: TestHub, given: object, more = {}) {
  const answer = await post(hub, "/session", given, more);
  expect(answer.status).toBe(200);
  const setCookie = answer.headers.get("set-cookie");
  const { csrfToken } = (await answer.json()).session;
  const headers = { cookie: setCookie.split(";")[0], "x-csrf-token": csrfToken };
  return {
    setCookie,
    headers,
    token: headers.cookie.split("=")[1],
    ask: (query = "{ viewer { name } }", sent: object = headers) => post(hub, "/graphql", { query }, sent),
    socket: (protocol = csrfToken) =>
      new WebSocket(`${hub.url}/live`, protocol, { headers: { cookie: headers.cookie } }),
  };
}

test("a session has its key's role, needs its CSRF token to post, and ends when it should", async () => {
  const hub = await testHub();
  await hub.push({ after: sha("a") });
  const { ids } = await (await wireMachine(hub)).plan([{ uniqueName: "deploy", preApprovalRequired: true }]);
  const key = await hub.createKey("reader", "viewer");
  const viewer = await signIn(hub, { key: ` ${key}\n` });
  const { cookie } = viewer.headers;
  expect(viewer.setCookie).toMatch(/HttpOnly; SameSite=Lax$/);
  expect(JSON.stringify(await hub.store.db.selectFrom("webToken").selectAll().execute())).not.toContain(
    viewer.token,
  );
  expect((await fetch(`${hub.url}/goals/${ids.deploy}/log`, { headers: { cookie } })).status).toBe(200);
  const approve = `mutation { approveGoal(id: "${ids.deploy}") { id } }`;
  expect((await (await viewer.ask(approve)).json()).errors[0].extensions.code).toBe("forbidden");
  expect((await post(hub, "/session/links", {}, viewer.headers)).status).toBe(401);

  const admin = await signIn(hub, { key: KEY }, { origin: "https://sdm.example.com" });
  expect(admin.setCookie).toMatch(/^__Host-.*; Secure$/);
  expect((await admin.ask(approve, { cookie: admin.headers.cookie })).status).toBe(403);
  expect((await admin.ask(approve, { ...viewer.headers, cookie: admin.headers.cookie })).status).toBe(403);
  const planted = { ...viewer.headers, origin: "https://sdm.example.com" };
  expect((await viewer.ask(undefined, planted)).status).toBe(401);
  expect(await (await admin.ask(approve)).json()).toEqual({ data: { approveGoal: { id: ids.deploy } } });
  expect(await new WebTokens(hub, "another admin key").callerOf("session", admin.token)).toBeUndefined();
  await fetch(`${hub.url}/session`, { method: "DELETE", headers: admin.headers });
  expect((await admin.ask()).status).toBe(401);

  const expiring = await signIn(hub, { key: KEY });
  await hub.store.write(({ db }) =>
    db.updateTable("webToken").set({ expiresAt: 1 }).where("keyId", "=", "admin").execute(),
  );
  expect((await expiring.ask()).status).toBe(401);
  expect((await viewer.ask()).status).toBe(200);
  await hub.graphql('mutation { revokeApiKey(name: "reader") { id } }');
  expect((await viewer.ask()).status).toBe(401);
});

test("a link works once, a machine's key never, and wrong keys are limited", async () => {
  const hub = await testHub();
  const status = async (given: object) => (await post(hub, "/session", given)).status;
  const newLink = async () => ({ link: (await hub.signInLink()).split("#")[1] });
  const link = await newLink();
  expect((await Promise.all([status(link), status(link)])).sort()).toEqual([200, 401]);
  expect(await status({ link: (await signIn(hub, { key: KEY })).token })).toBe(401);
  expect(await status({ key: await hub.createKey("runner", "machine", ["sdm"]) })).toBe(403);
  // What a form on another site can send.
  expect((await post(hub, "/session", { key: KEY }, { "content-type": "text/plain" })).status).toBe(400);

  const statuses = await Promise.all(Array.from({ length: 12 }, () => status({ key: "wrong" })));
  expect(statuses.filter((code) => code === 429)).toHaveLength(2);
  expect([await status({ key: KEY }), await status(await newLink())]).toEqual([429, 200]);
});

test("a tab gets hints for its topics, until its key is revoked", async () => {
  const hub = await testHub();
  const viewer = await signIn(hub, { key: await hub.createKey("reader", "viewer") });
  await expect(once(viewer.socket("not-the-token"), "open")).rejects.toThrow("401");
  const socket = viewer.socket();
  const hints = [];
  socket.on("message", (data) => hints.push(JSON.parse(String(data)).changed));
  await once(socket, "open");
  socket.send(JSON.stringify({ topics: ["activity", "repo:another"] }));
  await eventually(() => expect(hints).toEqual([["activity", "repo:another"]]));
  await hub.push({ after: sha("a") });
  await eventually(() => expect(hints[1]).toEqual(["activity"]));
  const closed = once(socket, "close");
  await hub.graphql('mutation { revokeApiKey(name: "reader") { id } }');
  expect((await closed)[0]).toBe(1008);
});

test("a tab that comes back while the hub is still starting gets an answer", async () => {
  const start = jest.spyOn(RefChecker, "start").mockImplementation(async (hub) => {
    start.mockRestore();
    const socket = new WebSocket(`${hub.publicUrl}/live`, { handshakeTimeout: 10_000 });
    await expect(once(socket, "open")).rejects.toThrow("401");
    return RefChecker.start(hub);
  });
  await testHub();
  expect.assertions(1);
});

test("activity follows every machine's latest plan, and can be filtered and paged", async () => {
  const hub = await testHub();
  const list = async (field: string) =>
    (await hub.graphql(`{ list: ${field} { sha state } }`)).list.map(
      (row) => `${["a", "b", "c"].find((name) => sha(name) === row.sha)} ${row.state}`,
    );
  await hub.push({ after: sha("a") });
  expect(await list("Activity")).toEqual(["a unplanned"]);
  const [machine, other] = [await wireMachine(hub, { slots: 1 }), await wireMachine(hub, { name: "other" })];
  await other.plan([]);
  expect(await list("Activity")).toEqual(["a no_goals"]);
  const { ids } = await machine.plan([{ uniqueName: "build" }, { uniqueName: "pack", after: ["build"] }]);
  expect(await list("Activity")).toEqual(["a running"]);
  await machine.finish(await machine.assigned("build"), "failure");
  expect((await hub.graphql('{ SdmGoal(_orderBy: "id", _ordering: asc) { id canRetry } }')).SdmGoal).toEqual([
    { id: ids.build, canRetry: true },
    { id: ids.pack, canRetry: false },
  ]);

  await hub.push({ before: sha("a"), after: sha("b") });
  const author = { name: "Ann 100%", email: "ann@example.com" };
  await hub.push({
    repo: { id: 2, owner: "acme", name: "Blog" },
    ref: "refs/heads/draft",
    after: sha("c"),
    commits: [{ id: sha("c"), author }],
  });
  expect(await list("brokenDefaultBranches")).toEqual(["a failure"]);
  for (const filter of ['repo: "ME/blo"', 'branch: "draft"', 'author: "%"', "first: 1"]) {
    expect([filter, await list(`Activity(${filter})`)]).toEqual([filter, ["c unplanned"]]);
  }
  const [{ id }] = (await hub.graphql("{ Activity(first: 1) { id } }")).Activity;
  expect(await list(`Activity(before: "${id}")`)).toEqual(["b unplanned", "a failure"]);

  await machine.plan([{ uniqueName: "deploy", preApprovalRequired: true }], { replan: 1 });
  expect(await list("Activity(states: [waiting, failure])")).toEqual(["a waiting"]);
  expect(await list("brokenDefaultBranches")).toEqual([]);
  expect(
    (await hub.graphql("{ findRepos { name recentBranches { name } defaultHead { activity { sha } } } }"))
      .findRepos,
  ).toEqual([
    { name: "Blog", recentBranches: [{ name: "draft" }], defaultHead: null },
    { name: "shop", recentBranches: [{ name: "main" }], defaultHead: { activity: { sha: sha("b") } } },
  ]);
});

test("a public URL is an origin", () => {
  expect(parsePublicUrl("HTTPS://sdm.example.com:443/")).toBe("https://sdm.example.com");
  for (const url of ["sdm.example.com", "ftp://x", "https://x/sdm", "https://a:b@x"]) {
    expect(() => parsePublicUrl(url)).toThrow("SDM_PUBLIC_URL");
  }
});
