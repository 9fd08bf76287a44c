import { afterEach, describe, expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { restoreFiles, saveFiles } from "../../src/machine/outputs/transfer.js";
import { eventually } from "../helpers/eventually.js";
import { tempDir } from "../helpers/temp-dir.js";
import { KEY, sha, testHub } from "../helpers/test-hub.js";
import { pullRequestBody } from "../helpers/webhooks.js";
import { wireMachine } from "../helpers/wire-machine.js";

const MIB = 2 ** 20;
const DAY_MS = 24 * 3600_000;
const chain = [{ uniqueName: "build" }, { uniqueName: "test", after: ["build"] }];
const cache = [{ classifier: "deps", pattern: { directory: "deps" }, keyFiles: "lock" }];

afterEach(() => {
  for (const name of ["ARCHIVE", "OUTPUTS", "CACHES"]) delete process.env[`SDM_${name}_MAX_MB`];
});

function folder(files = {}) {
  const dir = tempDir();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(join(dir, path, ".."), { recursive: true });
    writeFileSync(join(dir, path), content as string);
  }
  return dir;
}

async function setUp(limits = {}) {
  Object.assign(process.env, limits);
  const hub = await testHub();
  const machine = await wireMachine(hub, { slots: 50 });
  let commits = 0;

  const save = (token, files, classifier = "out", hubUrl = hub.url) =>
    saveFiles({ hubUrl, token, output: [{ classifier, pattern: { directory: "." } }] }, folder(files));

  async function restore(token, classifier = "out", hubUrl = hub.url) {
    const dir = folder();
    await restoreFiles({ hubUrl, token, input: [classifier] }, dir);
    return Object.fromEntries(
      readdirSync(dir).map((name) => [name, readFileSync(join(dir, name), "latin1")]),
    );
  }

  const plan = async (goals) => {
    const after = sha(++commits);
    await hub.push({ ref: `refs/heads/branch-${commits}`, after });
    return machine.plan(goals, { sha: after });
  };

  /** The token of a goal that runs for a new commit of this ref, or of a pull request. */
  async function runFor(trigger) {
    const [after, uniqueName] = [sha(++commits), `goal-${commits}`];
    const input = { sha: after };
    await hub.push({ ...(trigger.pull ? { ref: "refs/heads/other" } : trigger), after });
    if (trigger.pull) {
      await hub.send("pull_request", pullRequestBody({ head: { ...trigger.pull, sha: after } }));
      const { PullRequest } = await hub.graphql("{ PullRequest { id } }");
      Object.assign(input, { triggerType: "pull_request", triggerId: PullRequest[0].id });
    }
    if (trigger.tag) {
      const tagged = sha(++commits);
      await hub.push({ after: tagged, ref: `refs/tags/${trigger.tag}` });
      const { Tag } = await hub.graphql("{ Tag { id } }");
      await hub.push({ after: tagged, ref: "refs/heads/tagged" });
      Object.assign(input, { sha: tagged, triggerType: "tag", triggerId: Tag[0].id });
    }
    await machine.plan([{ uniqueName }], input);
    return machine.assigned(uniqueName);
  }

  /** Does what a goal with a cache does, and tells what it found. */
  async function install(token, lock: string, made: string | Buffer) {
    const [dir, lines] = [folder({ lock }), [] as string[]];
    const [job, log] = [{ hubUrl: hub.url, token, cache }, (line) => void lines.push(line)];
    const restored = JSON.parse(JSON.stringify(await restoreFiles(job, dir, { log })));
    const found = existsSync(join(dir, "deps")) ? readFileSync(join(dir, "deps"), "latin1") : undefined;
    writeFileSync(join(dir, "deps"), made);
    await saveFiles(job, dir, { log, restored });
    return { found, log: lines.join("\n") };
  }

  const call = (token, method, path, body?) =>
    fetch(`${hub.url}/attempt/archives${path}`, {
      method,
      headers: {
        authorization: `Bearer ${token}`,
        ...(body && { "content-type": `application/${Buffer.isBuffer(body) ? "octet-stream" : "json"}` }),
      },
      body: Buffer.isBuffer(body) ? body : JSON.stringify(body),
    });
  const rows = () => hub.store.db.selectFrom("archive").selectAll().orderBy("id").execute();
  const onDisk = () => readdirSync(join(hub.dir, "archives")).filter((name) => name !== "incoming");
  const listed = async (id) =>
    (await hub.graphql(`{ SdmGoalSet(id: "${id}") { outputs { classifier goalName size path } } }`))
      .SdmGoalSet[0].outputs;
  return { hub, machine, save, restore, plan, runFor, install, call, rows, onDisk, listed };
}

describe("an output", () => {
  test("counts only after approval, and only from the attempt that succeeded", async () => {
    const { hub, machine, save, restore, plan, listed, rows } = await setUp();
    const set = await plan([{ ...chain[0], approvalRequired: true, retryFeasible: true }, chain[1]]);
    const first = await machine.assigned("build");
    await save(first, { a: "failed" });
    await save(first, { a: "failed" }, "extra");
    await machine.finish(first, "failure");
    await expect(save(first, { a: "late" })).rejects.toThrow(/still running/);

    await hub.graphql(`mutation { retryGoal(id: "${set.ids.build}") { id } }`);
    const second = await machine.assigned("build", 2);
    await save(second, { a: "replaced", b: "" });
    await save(second, { a: "good" });
    await machine.finish(second);
    expect(await listed(set.id)).toEqual([]);
    expect((await hub.get(`/outputs/${(await rows()).at(-1)?.id}`)).status).toBe(404);

    await hub.graphql(`mutation { approveGoal(id: "${set.ids.build}") { id } }`);
    const token = await machine.assigned("test");
    expect(await restore(token)).toEqual({ a: "good" });
    await expect(restore(token, "extra")).rejects.toThrow(/no such output/);

    const [output, ...others] = await listed(set.id);
    expect([output, others]).toMatchObject([{ classifier: "out", goalName: "build" }, []]);
    const download = await hub.get(output.path, await hub.createKey("ann", "viewer"));
    const input = Buffer.from(await download.arrayBuffer());
    expect(input.length).toBe(output.size);
    expect(execFileSync("tar", ["-xzOf", "-", "a"], { input, encoding: "utf8" })).toBe("good");
    expect((await hub.get(output.path, token)).status).toBe(401);
  });

  test("comes from the last goals that are waited for, and from no other goal or set", async () => {
    const { machine, save, restore, plan, runFor, call, rows } = await setUp();
    const waits = { a: [], x: ["a"], y: ["a"], end: ["x", "y"], aside: [] };
    await plan(Object.entries(waits).map(([uniqueName, after]) => ({ uniqueName, after })));
    for (const name of ["a", "y", "x"]) {
      const token = await machine.assigned(name);
      await save(token, { [name]: "", last: name });
      await machine.finish(token);
    }
    expect(await restore(await machine.assigned("end"))).toEqual({ x: "", y: "", last: "y" });
    const [aside, stranger] = [await machine.assigned("aside"), await runFor({})];
    await expect(restore(aside)).rejects.toThrow(/"a" saves it, but "aside" does not wait/);
    await expect(restore(stranger)).rejects.toThrow(/no such output/);
    const { id } = (await rows())[1];
    for (const token of [aside, stranger]) expect((await call(token, "GET", `/${id}`)).status).toBe(404);
    expect((await call(KEY, "GET", `/${id}`)).status).toBe(401);
  });

  test("arrives whole when connections break halfway, going on from where it was", async () => {
    const { hub, machine, save, restore, plan } = await setUp();
    await plan(chain);
    const cuts = [6 * MIB, 16 * MIB];
    let carried = 0;
    const proxy = createServer((near) => {
      const far = connect(Number(new URL(hub.url).port), "127.0.0.1");
      for (const [from, to] of [
        [near, far],
        [far, near],
      ]) {
        from
          .on("error", () => {})
          .on("close", () => to.destroy())
          .pipe(to);
        from.on("data", ({ length }) => (carried += length) > cuts[0] && cuts.shift() && from.destroy());
      }
    }).unref();
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    const url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;

    const big = randomBytes(9 * MIB);
    const token = await machine.assigned("build");
    await save(token, { big }, "out", url);
    await machine.finish(token);
    const restored = await restore(await machine.assigned("test"), "out", url);
    proxy.close();
    expect(restored.big === big.toString("latin1")).toBe(true);
    expect(cuts).toEqual([]);
    expect(carried).toBeLessThan(23 * MIB);
    expect(readdirSync(join(hub.dir, "archives/incoming"))).toEqual([]);
    expect(hub.logged.filter((line) => line.startsWith("error"))).toEqual([]);
  });

  test("must come in order, in full, and from its own attempt", async () => {
    const { runFor, call } = await setUp();
    const [token, other] = [await runFor({}), await runFor({ ref: "refs/heads/b" })];
    const begin = { kind: "output", name: "out" };
    const { id } = JSON.parse(await (await call(token, "POST", "", begin)).text());
    const steps = [
      [400, token, "POST", "", { ...begin, scope: "another" }],
      [404, other, "PUT", `/${id}/parts/0`, Buffer.from("abc")],
      [409, token, "PUT", `/${id}/parts/1`, Buffer.from("abc")],
      [400, token, "PUT", `/${id}/parts/0`, Buffer.alloc(4 * MIB + 1)],
      [400, token, "PUT", `/${id}/parts/0`, { not: "bytes" }],
      [200, token, "PUT", `/${id}/parts/0`, Buffer.from("abc")],
      [409, token, "POST", `/${id}/finish`, { size: 4 }],
      [200, token, "POST", `/${id}/finish`, { size: 3 }],
      [200, token, "POST", `/${id}/finish`, { size: 3 }],
      [409, token, "PUT", `/${id}/parts/0`, Buffer.from("xyz")],
    ] as const;
    const statuses: number[] = [];
    for (const [, who, method, path, body] of steps)
      statuses.push((await call(who, method, path, body)).status);
    expect(statuses).toEqual(steps.map(([status]) => status));
  });
});

describe("a cache", () => {
  test.each([
    ["a branch", { ref: "refs/heads/topic" }],
    ["a branch named like the default", { ref: "refs/heads/Main" }],
    ["a branch named like the default's ref", { ref: "refs/heads/refs/heads/main" }],
    ["a tag named like the default", { ref: "refs/heads/x", tag: "main" }],
    ["a pull request from a branch named like the default", { pull: { branch: "main" } }],
  ])("of %s falls back to the default branch's, and never reaches it", async (_name, trigger) => {
    const { runFor, install, call, rows } = await setUp();
    const [main, side] = [await runFor({}), await runFor(trigger)];
    await install(main, "1", "trusted");
    expect((await install(side, "1", "poison")).found).toBe("trusted");
    await install(side, "2", "poison");
    expect((await install(side, "2", "")).found).toBe("poison");
    expect((await call(main, "GET", `/${(await rows())[1].id}`)).status).toBe(404);
    expect((await install(main, "2", "")).found).toBeUndefined();
  });

  test("reaches no other repository, nor the default branch when its branch becomes that", async () => {
    const { runFor, install } = await setUp();
    const repo = { id: 1, owner: "acme", name: "shop", defaultBranch: "master" };
    await install(await runFor({ repo }), "1", "of a branch called main");
    const main = await runFor({ repo: { ...repo, defaultBranch: "main" }, before: sha(1) });
    expect((await install(main, "1", "shop")).found).toBeUndefined();
    const other = await runFor({ repo: { id: 2, owner: "acme", name: "blog" } });
    expect((await install(other, "1", "")).found).toBeUndefined();
  });

  test("that is damaged or lost fails nothing, leaves nothing behind, and is replaced", async () => {
    const { hub, runFor, install, onDisk } = await setUp();
    const token = await runFor({});
    await install(token, "1", "first");
    const part = () => join(hub.dir, "archives", onDisk()[0], "0");
    const bytes = readFileSync(part());
    writeFileSync(part(), bytes.fill(1, bytes.length - 8));
    expect(await install(token, "1", "second")).toEqual({ log: expect.stringMatching(/damaged.*\nSaved/) });
    await eventually(() => expect(onDisk()).toHaveLength(1));
    rmSync(part());
    expect(await install(token, "1", "third")).toEqual({ log: expect.stringMatching(/missing.*\nSaved/) });
    expect((await install(token, "1", "")).found).toBe("third");
  });
});

describe("limits", () => {
  const bulk = () => randomBytes(0.4 * MIB);

  test("the cache that was used longest ago makes room, and one that is too large fails nothing", async () => {
    const { runFor, install, onDisk } = await setUp({ SDM_CACHES_MAX_MB: "1" });
    const token = await runFor({});
    for (const lock of ["a", "b", "a", "c"]) await install(token, lock, bulk());
    expect((await install(token, "d", randomBytes(5 * MIB))).log).toMatch(/not saved.*SDM_CACHES_MAX_MB/);
    await eventually(() => expect(onDisk()).toHaveLength(2));
    expect((await install(token, "a", "")).found).toBeDefined();
    expect((await install(token, "b", "")).found).toBeUndefined();
  });

  test("outputs of ended sets make room before those of waiting ones, and those of running sets never", async () => {
    const { machine, save, plan, listed } = await setUp({ SDM_OUTPUTS_MAX_MB: "1" });
    const build = async (name, next?) => {
      const later = next ? [{ uniqueName: "next", after: [name], ...next }] : [];
      const { id } = await plan([{ uniqueName: name }, ...later]);
      const token = await machine.assigned(name);
      await save(token, { a: bulk() });
      await save(token, { a: "small" }, "second");
      await machine.finish(token);
      return async () => (await listed(id)).length;
    };
    const waiting = await build("waiting", { preApprovalRequired: true });
    const ended = await build("ended");
    const running = await build("running", {});
    expect([await waiting(), await ended()]).toEqual([2, 0]);
    await build("running-too", {});
    expect([await waiting(), await running()]).toEqual([0, 2]);
    await expect(build("refused")).rejects.toThrow(/under way use all.*SDM_OUTPUTS_MAX_MB/);
  });

  test("a limit that is no number stops the hub from starting", async () => {
    await expect(setUp({ SDM_ARCHIVE_MAX_MB: "2GB" })).rejects.toThrow(/SDM_ARCHIVE_MAX_MB must be a whole/);
  });

  test("a start clears what is old, failed or half written, and keeps the rest", async () => {
    const { hub, machine, save, runFor, install, call, rows, onDisk } = await setUp();
    const good = await runFor({});
    const failed = await runFor({ ref: "refs/heads/b" });
    await install(good, "old", "");
    await hub.store.write(({ db }) =>
      db
        .updateTable("archive")
        .set({ usedAt: Date.now() - 8 * DAY_MS })
        .execute(),
    );
    await save(good, { a: "" }, "kept");
    await save(failed, { a: "" });
    const { id } = JSON.parse(await (await call(good, "POST", "", { kind: "output", name: "half" })).text());
    await call(good, "PUT", `/${id}/parts/0`, Buffer.from("abc"));
    await machine.finish(good);
    await machine.finish(failed, "failure");
    const kept = (await rows()).filter(({ name }) => name === "kept").map((row) => row.id);
    mkdirSync(join(hub.dir, "archives/orphan"));
    writeFileSync(join(hub.dir, "archives/incoming/half"), "");

    await hub.restart();
    await eventually(() => expect(onDisk()).toEqual(kept));
    expect(existsSync(join(hub.dir, "archives/incoming/half"))).toBe(false);
  });
});
