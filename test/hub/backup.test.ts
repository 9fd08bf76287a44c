import { expect, test } from "@jest/globals";
import { sql } from "kysely";
import { once } from "node:events";
import { mkdirSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { copyHub } from "../../src/hub/backup/copy-hub.js";
import { s3FromEnvironment } from "../../src/hub/blobs/s3-settings.js";
import { openStore } from "../../src/hub/store/open-store.js";
import { giveHistory, logOf } from "../helpers/busy-hub.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { everyTable } from "../helpers/every-table.js";
import { sdm, spawnSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { sha, testHub } from "../helpers/test-hub.js";
import { pushBody } from "../helpers/webhooks.js";
import { addSpooledWebhook, emptyTables, fullHub } from "./full-hub.js";

const embedded = (dir) => ({ sqliteFile: join(dir, "hub.db") });

async function newPlace() {
  const [dir, postgresUrl] = [tempDir(), await testDatabaseUrl()];
  return {
    dir,
    postgresUrl,
    store: postgresUrl ? { postgresUrl } : embedded(dir),
    sdm: (...args) => sdm([...args, "--data", dir], { env: { SDM_DATABASE_URL: postgresUrl } }),
  };
}

test("a backup of a running hub comes back whole, and its unfinished goals do not run unasked", async () => {
  const [first, second] = [await newPlace(), await newPlace()];
  const env = first.postgresUrl ? { SDM_ENCRYPTION_KEY: "a key for this test only" } : {};
  const { hub, ids } = await fullHub({ ...first, env });
  const [backup, copy] = [join(tempDir(), "with space"), tempDir()];
  const lagOf = ({ webhook, push, inbox }) => webhook.length - push.length - inbox.length;

  let [pushes, isDone] = [1, false];
  const saving = first.sdm("backup", backup).finally(() => (isDone = true));
  while (!isDone && pushes < 500) {
    await hub.post({ event: "push", body: pushBody({ ref: `refs/heads/b${pushes}`, after: sha(pushes) }) });
    const pushed = hub.store.db.selectFrom("push").select("id").where("sha", "=", sha(pushes++));
    await eventually(() => pushed.executeTakeFirstOrThrow());
  }
  expect(await saving).toMatchObject({ code: 0, stdout: expect.stringContaining("and 1 files") });
  await hub.stop();
  const saved = await everyTable(embedded(backup));
  expect(emptyTables(saved)).toEqual(["spool"]);
  // It is of one moment: each of those webhooks is either still to be correlated, or has its push.
  expect(lagOf(saved)).toBe(lagOf(await everyTable(first.store)));

  await addSpooledWebhook(hub, first.postgresUrl);
  const [out, back] = [{ dir: copy, store: embedded(copy) }, await newPlace()];
  await copyHub(first, out, { files: false });
  await copyHub(out, back, { files: false });
  const original = await everyTable(first.store);
  expect([emptyTables(original), await everyTable(back.store)]).toEqual([[], original]);

  expect((await second.sdm("restore", backup)).code).toBe(0);
  expect(await everyTable(second.store)).toEqual(saved);
  expect(await second.sdm("restore", backup)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("already used"),
  });
  expect(await everyTable(second.store)).toEqual(saved);

  const restored = await testHub({ ...second, env });
  const { SdmGoal, Secret } = await restored.graphql(
    '{ SdmGoal(_ordering: asc, _orderBy: "id") { state description set { outputs { id } } } Secret { decryptable } }',
  );
  expect([SdmGoal.map(({ state }) => state), Secret]).toEqual([
    ["success", "canceled", "success", "success", "canceled"],
    [{ decryptable: true }],
  ]);
  expect(SdmGoal[1].description).toContain("restored from a backup");
  expect((await restored.get(`/outputs/${SdmGoal[0].set.outputs[0].id}`)).status).toBe(200);
  expect(String(await logOf(restored, ids.build))).toBe("built\n");
});

(process.env.TEST_POSTGRES_URL ? test : test.skip)(
  "a backup of a named database takes no keys from another hub of this host",
  async () => {
    const [place, env] = [await newPlace(), { XDG_STATE_HOME: tempDir() }];
    await (await testHub(place)).stop();
    const other = spawnSdm(["hub", "--port", "0", "--data", tempDir()], { env });
    await other.printed(/export SDM_API_KEY=/);
    const { stdout } = await sdm(["backup", "monday", "--no-files", "--json"], {
      env: { ...env, SDM_DATABASE_URL: place.postgresUrl },
    });
    await other.stop();
    expect(JSON.parse(stdout)).toMatchObject({ from: expect.stringMatching(/\.sdm$/), keys: [] });
  },
);

test("neither a refused restore nor a start on the wrong store costs a hub its files", async () => {
  const old = await testHub({ postgresUrl: "" });
  await giveHistory(old, { log: Buffer.from("built\n"), output: Buffer.from("app") });
  await old.stop();

  await using bucket = createServer((_request, response) => response.writeHead(403).end());
  await once(bucket.listen(0, "127.0.0.1"), "listening");
  const s3 = s3FromEnvironment({
    SDM_S3_URL: `http://127.0.0.1:${(bucket.address() as AddressInfo).port}/sdm`,
    AWS_ACCESS_KEY_ID: "made-up",
    AWS_SECRET_ACCESS_KEY: "made-up",
  });
  const [from, to] = [{ dir: old.dir, store: embedded(old.dir) }, await newPlace()];
  await expect(copyHub(from, { ...to, s3 }, { files: true })).rejects.toThrow("answered 403");
  expect(await copyHub(from, to, { files: true })).toMatchObject({ files: 1 });

  const files = () => readdirSync(join(old.dir, "archives")).sort();
  const before = files();
  rmSync(join(old.dir, "hub.db"));
  mkdirSync(join(old.dir, "archives/orphan"));
  const onNewStore = await testHub({ dir: old.dir, postgresUrl: "" });
  await eventually(() => expect(files()).not.toContain("orphan"));
  await onNewStore.stop();
  expect(files()).toEqual(before.filter((name) => name !== "incoming"));
});

test("a store from a newer release is refused by a hub, a backup and a restore, and stays as it was", async () => {
  const [newer, target] = [tempDir(), await newPlace()];
  const store = await openStore(embedded(newer));
  await store.write(({ db }) => sql`insert into migration select max(number) + 1 from migration`.execute(db));
  await store.close();
  const before = readFileSync(join(newer, "hub.db"));
  const backup = tempDir();

  await expect(testHub({ dir: newer, postgresUrl: "" })).rejects.toThrow("Upgrade open-sdm");
  const answers = await Promise.all([sdm(["backup", backup, "--data", newer]), target.sdm("restore", newer)]);
  for (const answer of answers)
    expect(answer).toMatchObject({ code: 2, stderr: expect.stringContaining("has format") });
  expect([readFileSync(join(newer, "hub.db")).equals(before), readdirSync(backup)]).toEqual([true, []]);
});
