import { expect, test } from "@jest/globals";
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { PART_SIZE } from "../../src/hub/blobs/blob-store.js";
import { s3BlobStore } from "../../src/hub/blobs/s3-blob-store.js";
import { s3FromEnvironment } from "../../src/hub/blobs/s3-settings.js";
import { moveLogs } from "../../src/hub/goals/move-logs.js";
import { logsRule } from "../../src/hub/retention/logs.js";
import { bucketSettings } from "../helpers/bucket.js";
import { giveHistory, logOf, outputForDeploy } from "../helpers/busy-hub.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { everyTable } from "../helpers/every-table.js";
import { sdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { sha, testHub } from "../helpers/test-hub.js";

const env = bucketSettings();
const files = { log: randomBytes(PART_SIZE + 1000), output: randomBytes(PART_SIZE + 1000) };

test("outputs and finished logs in a bucket serve every hub, come back from a backup, and expire", async () => {
  const postgresUrl = await testDatabaseUrl();
  const settings = { postgresUrl, env: { ...env, SDM_ENCRYPTION_KEY: "a key for this test only" } };
  const [one, other] = [await testHub(settings), await testHub(settings)];
  const { ids } = await giveHistory(one, files);
  await Promise.all([one, other].map((hub) => moveLogs(hub, Date.now() + 1)));
  expect(await one.store.db.selectFrom("logChunk").select("attemptId").execute()).toEqual([]);
  expect(existsSync(join(one.dir, "archives"))).toBe(false);

  // A hub on another store has other files to keep.
  await (await testHub({ env })).stop();
  expect((await logOf(other, ids.build)).equals(files.log)).toBe(true);
  const acrossParts = await logOf(other, ids.build, `?offset=${PART_SIZE - 5}&limit=10`);
  expect(acrossParts).toEqual(files.log.subarray(PART_SIZE - 5, PART_SIZE + 5));
  expect((await outputForDeploy(other, ids.deploy)).equals(files.output)).toBe(true);
  await one.graphql(`mutation { cancelGoal(id: "${ids.deploy}") { id } }`);

  const backup = tempDir();
  expect((await sdm(["backup", backup], { env: { ...env, SDM_DATABASE_URL: postgresUrl } })).code).toBe(0);
  expect((await logOf(await testHub({ dir: backup, postgresUrl: "" }), ids.build)).equals(files.log)).toBe(
    true,
  );

  // A rehearsal beside the original, from a backup that has left its files in the bucket.
  const [bare, dir] = [tempDir(), tempDir()];
  await sdm(["backup", bare, "--no-files"], { env: { ...env, SDM_DATABASE_URL: postgresUrl } });
  expect((await sdm(["restore", bare, "--data", dir], { env })).code).toBe(0);
  const copy = await testHub({ dir, postgresUrl: "", env });
  expect((await logOf(copy, ids.build)).equals(files.log)).toBe(true);
  expect(await copy.blobs.archives.groups()).toHaveLength(1);
  await copy.store.write(async (tx) => {
    await tx.db.deleteFrom("archive").execute();
    tx.notify("archives-deleted");
  });
  await eventually(async () => expect(await copy.blobs.archives.groups()).toEqual([]));
  expect(await one.blobs.archives.groups()).toHaveLength(1);

  // Once a newer push is the head, nothing keeps the log.
  await one.push({ before: sha("a"), after: sha("b") });
  const [log] = await one.blobs.logs.groups();
  const partsIn = (hub) => Promise.all([0, 1].map((part) => hub.blobs.logs.sizeOf(log, part)));
  expect(await partsIn(one)).toEqual([PART_SIZE, 1000]);
  const expireLogs = async (hub) => {
    for await (const _ of logsRule.sweep(hub, Date.now() + 1));
  };
  await Promise.all([one, other].map(expireLogs));
  expect(String(await logOf(other, ids.build))).toContain("This log has expired");
  expect([await partsIn(one), await partsIn(copy)]).toEqual([
    [undefined, undefined],
    [PART_SIZE, 1000],
  ]);
});

test("a hub moves from SQLite and its disk to PostgreSQL and a bucket, and its goals go on", async () => {
  const old = await testHub({ postgresUrl: "" });
  const { ids } = await giveHistory(old, files);
  await old.stop();
  const [dir, postgresUrl] = [tempDir(), await testDatabaseUrl()];
  const moved = await sdm(["restore", old.dir, "--data", dir], {
    env: { ...env, SDM_DATABASE_URL: postgresUrl },
  });
  expect(moved).toMatchObject({ code: 0 });
  const before = await everyTable({ sqliteFile: join(old.dir, "hub.db") });
  expect(await everyTable({ postgresUrl })).toEqual({ ...before, identity: [expect.any(String)] });

  const hub = await testHub({ dir, postgresUrl, env });
  expect((await outputForDeploy(hub, ids.deploy)).equals(files.output)).toBe(true);
  expect(await hub.graphql("{ Secret { decryptable } }")).toEqual({ Secret: [{ decryptable: true }] });
});

test("a listing has every page, and a wrong key or address is named without the secret", async () => {
  const blobs = s3BlobStore(s3FromEnvironment(env), "paged");
  const groups = Array.from({ length: 1005 }, (_, number) => `g${number}`);
  for (let start = 0; start < groups.length; start += 20) {
    await Promise.all(
      groups.slice(start, start + 20).map((group) => blobs.put(group, 0, Readable.from([Buffer.from("x")]))),
    );
  }
  expect((await blobs.groups()).sort()).toEqual(groups.sort());
  expect([await blobs.sizeOf("g1", 0), await blobs.sizeOf("g1", 1)]).toEqual([1, undefined]);

  const stranger = s3BlobStore(s3FromEnvironment({ ...env, AWS_SECRET_ACCESS_KEY: "wrong" }), "paged");
  await expect(stranger.groups()).rejects.toThrow(/answered 403 \(SignatureDoesNotMatch\)/);
  expect(() => s3FromEnvironment({ ...env, SDM_S3_URL: "http://me:hush@127.0.0.1/b" })).toThrow(
    /^(?!.*hush)SDM_S3_URL/,
  );
});
