import { describe, expect, jest, test } from "@jest/globals";
import { buildClientSchema, getIntrospectionQuery } from "graphql";
import { KEY, sha, testHub } from "../helpers/test-hub.js";
import { pushBody } from "../helpers/webhooks.js";
import { wireMachine } from "../helpers/wire-machine.js";

const repos = [
  { id: 1, owner: "acme", name: "shop" },
  { id: 2, owner: "other", name: "blog" },
];

/** Pushes to the branches b0, b1, ... of the two repositories in turn. */
async function hubWith(count) {
  const hub = await testHub();
  for (let index = 0; index < count; index++) {
    await hub.post({
      event: "push",
      body: pushBody({ repo: repos[index % 2], ref: `refs/heads/b${index}`, after: sha(index) }),
    });
  }
  await hub.correlated();
  return hub;
}

test("lists are filtered, ordered and paged", async () => {
  const hub = await hubWith(5);
  const branches = async (args) =>
    (await hub.graphql(`{ Push${args} { branch } }`)).Push.map(({ branch }) => branch).join(" ");
  expect(await branches("")).toBe("b4 b3 b2 b1 b0");
  expect(await branches("(first: 2, offset: 1, orderBy: [timestamp_asc])")).toBe("b1 b2");
  expect(await branches('(branchs: ["b0", "b3"])')).toBe("b3 b0");
  expect(await branches('(branchs: ["b0", "b3"], branch: "b3")')).toBe("b3");
  expect(await branches("(branchs: [null], branch: null, first: 1)")).toBe("b4");
  expect(await branches("(branchs: [])")).toBe("");
  expect(await branches(`(branch: "' or 1=1 --")`)).toBe("");
  expect(await branches('(since: "2999-01-01")')).toBe("");
  const [{ id }] = (await hub.graphql('{ Push(branch: "b2") { id } }')).Push;
  expect(await branches(`(afterId: "${id}", orderBy: [id_asc])`)).toBe("b3 b4");
  expect((await hub.graphql("{ Repo { branches(first: 1, offset: 1) { name } } }")).Repo).toEqual([
    { branches: [{ name: "b3" }] },
    { branches: [{ name: "b2" }] },
  ]);
  expect((await hub.graphql(`{ Commit(shaPrefix: "${sha(3).slice(0, 5)}") { sha } }`)).Commit).toEqual([
    { sha: sha(3) },
  ]);
});

test("a nested filter empties its field, and with @required drops the parent", async () => {
  const hub = await hubWith(2);
  expect((await hub.graphql('{ Push { repo(owner: "acme") { name } } }')).Push).toEqual([
    { repo: null },
    { repo: { name: "shop" } },
  ]);
  const required =
    '{ Push { branch after { ...Ours } } } fragment Ours on Commit { in: repo(owner: "acme") @required { name } }';
  expect((await hub.graphql(required)).Push).toEqual([
    { branch: "b1", after: null },
    { branch: "b0", after: { in: { name: "shop" } } },
  ]);
  expect((await hub.graphql('{ Repo { name branches(name: "b1") @required { name } } }')).Repo).toEqual([
    { name: "blog", branches: [{ name: "b1" }] },
  ]);
});

test("a subscription fires only for events that pass its filters and its @required fields", async () => {
  const hub = await testHub();
  const subscription = `subscription Ours($branch: String = "main") {
    Push(branch: $branch) { repo(owner: "acme") @required { name } }
  }`;
  const machine = await wireMachine(hub, { subscriptions: [subscription] });
  await hub.push({ repo: repos[1], after: sha(1) });
  await hub.push({ ref: "refs/heads/topic", after: sha(2) });
  await hub.push({ after: sha(3) });
  const [event] = await machine.events(1);
  expect(event).toMatchObject({
    data: { Push: [{ repo: { name: "shop" } }] },
    extensions: { operationName: "Ours", team_id: "local" },
  });
});

test("the number of lookups does not grow with the number of results", async () => {
  const hub = await hubWith(40);
  const queries = jest.spyOn(hub.store.db.getExecutor(), "executeQuery");
  const { Push } = await hub.graphql(
    "{ Push { after { author { login } tags { name } } repo { org { repos { name } } } } }",
  );
  expect(Push).toHaveLength(40);
  const lookups = queries.mock.calls.filter(([query]) => query.query.kind === "RawNode");
  expect(lookups.length).toBeGreaterThanOrEqual(7);
  expect(lookups.length).toBeLessThanOrEqual(9);
});

test("a client can build the schema by introspection", async () => {
  const hub = await testHub();
  expect(
    buildClientSchema(await hub.graphql(getIntrospectionQuery()))
      .getSubscriptionType()
      .getFields(),
  ).toHaveProperty("Push");
});

describe("limits", () => {
  const nested = (levels) => `{ Repo { ${"org { repos { ".repeat(levels)} name ${"} }".repeat(levels)} } }`;
  const doubling = Array.from(
    { length: 30 },
    (_, n) => `fragment F${n} on Push { ...F${n + 1} ...F${n + 1} }`,
  ).join(" ");

  test("each is named when it is passed", async () => {
    const hub = await hubWith(40);
    const fanOut = `{ Repo { ${"branches { repo { ".repeat(6)} name ${"} }".repeat(6)} } }`;
    for (const [query, limit] of [
      [nested(10), "depth limit of 16"],
      [nested(1200), /depth limit|tokens/],
      [`{ Push { ...F0 } } ${doubling} fragment F30 on Push { id }`, "1000 fields"],
      ["{ Push { ...Loop } } fragment Loop on Push { ...Loop }", "1000 fields"],
      [`{ Push { id } } #${"x".repeat(70_000)}`, "65536 characters"],
      ["{ Push(first: 1001) { id } }", "1000 items"],
      ["{ Repo { branches(first: 1001) { id } } }", "1000 items"],
      ["{ Push(first: -1) { id } }", "negative"],
      ['{ SdmGoal(_orderBy: "id; drop table goal") { id } }', '"ts" or "id"'],
      [fanOut, "200000 values"],
    ]) {
      await expect(hub.graphql(query)).rejects.toThrow(limit);
    }
    expect(hub.logged.filter((line) => line.startsWith("error"))).toEqual([]);
  });
});

test("a bad request says what is wrong with it", async () => {
  const hub = await testHub();
  const post = async (path, body) => {
    const headers = { authorization: `Bearer ${KEY}`, "content-type": "application/json" };
    const answer = await fetch(hub.url + path, { method: "POST", headers, body });
    return `${answer.status} ${(await answer.json()).errors?.[0].message}`;
  };
  const query = (text, more) => JSON.stringify({ query: text, ...more });
  expect(await post("/graphql/team/local", query("{ Push { id } }"))).toBe("200 undefined");
  expect(await post("/graphql/team/nope", query("{ Push { id } }"))).toMatch(/^403 .*"local", not "nope"/);
  expect(await post("/graphql", "{")).toMatch(/^400 .*JSON/);
  expect(await post("/graphql", "{}")).toMatch(/^400 .*query/);
  expect(await post("/graphql", query("{ Push { colour } }"))).toMatch(/^400 .*"colour"/);
  expect(await post("/graphql", query("subscription S { Push { id } }"))).toMatch(/^400 .*registration/);
  expect(
    await post(
      "/graphql",
      query("query ($t: Millis) { SdmGoal(_after: $t) { id } }", { variables: { t: "x" } }),
    ),
  ).toMatch(/whole number/);
});
