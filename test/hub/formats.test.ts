import { afterEach, expect, jest, test } from "@jest/globals";
import { sql } from "kysely";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as tar from "tar";
import { Keyring } from "../../src/hub/secrets/keyring.js";
import { sealedValues } from "../../src/hub/secrets/rotate-key.js";
import { idAt } from "../../src/hub/store/columns.js";
import { FORMAT } from "../../src/hub/store/migrations/index.js";
import { openStore } from "../../src/hub/store/open-store.js";
import { logOf } from "../helpers/busy-hub.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { everyTable } from "../helpers/every-table.js";
import { sdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { sha, testHub, type TestHub } from "../helpers/test-hub.js";
import { wireMachine } from "../helpers/wire-machine.js";
import { addSpooledWebhook, emptyTables, fullHub } from "./full-hub.js";

// Each folder of formats/ is a data folder that a hub once wrote, with a query and its answer at the time.
// Never change one whose format was released. TEST_WRITE_FORMAT=1 writes the one for the current format.
const formats = fileURLToPath(new URL("formats", import.meta.url));

const QUERY = `{
  Repo { id owner name defaultBranch channels { name } branches { name commit { sha message } } }
  Push { id branch after { sha author { login } artifacts { name } statuses(context: "scan") { state } } builds { name status } }
  Activity { state commit { sha } }
  Issue(number: 1) { number title body openedBy { login } }
  PullRequest { number title branchName head { sha } forkApproval { userId } }
  Release { name }
  SdmGoalSet { id registration outputs { id classifier size } goals { id uniqueName name state attempts { number logBytes } } }
  Task { name parameters }
  Deployment { environment sha live }
  Lock { name lost goal { uniqueName } }
  Registration { name version policy }
  ListenerFailure { listener message }
  Scan { tool score }
  Secret { name scope }
  ApiKey { name role }
  AuditEntry { action subject }
  ChatId { screenName userId role }
  ChatMessage(place: "#dev") { id file { name content } }
  Command { name }
  CommandRun { id state messages { text } }
  Skill { name configurations { name parameters secrets integrations events } }
  Integration { name parameters secrets }
  Campaign { title state parameters rules { waveSize } parts { state change { skippedFiles { path } } } }
  preference(key: "colour")
}`;

async function unsealed(hub: TestHub) {
  const keyring = new Keyring(hub);
  const values = await sealedValues(hub.store.db);
  return (await Promise.all(values.map(({ value }) => keyring.open(value)))).sort();
}

async function writeFormat(folder: string) {
  const { hub, ids, token } = await fullHub({ postgresUrl: "" });
  const expected = { answer: await hub.graphql(QUERY), sealed: await unsealed(hub) };
  await hub.stop();
  await addSpooledWebhook(hub);
  mkdirSync(folder, { recursive: true });
  const file = join(folder, "data.tar.gz");
  await tar.create({ file, cwd: hub.dir, gzip: true, portable: true }, [
    "hub.db",
    "encryption.key",
    "archives",
  ]);
  const facts = { at: Date.now(), built: ids.build, token, query: QUERY, ...expected };
  writeFileSync(join(folder, "query.json"), JSON.stringify(facts));
}

async function unpack(format: string) {
  const dir = tempDir();
  await tar.extract({ file: join(formats, format, "data.tar.gz"), cwd: dir });
  return dir;
}

/** As this release leaves it. */
async function schemaIn(dir: string) {
  const store = await openStore({ sqliteFile: join(dir, "hub.db") });
  const { rows } = await sql`select name, sql from sqlite_schema order by name`.execute(store.db);
  await store.close();
  return rows;
}

afterEach(() => jest.restoreAllMocks());

test("the current format has its data folder", async () => {
  if (process.env.TEST_WRITE_FORMAT) await writeFormat(join(formats, String(FORMAT)));
  expect(readdirSync(formats)).toContain(String(FORMAT));
});

test.each(readdirSync(formats))(
  "no table of format %s is empty, and its migration stands",
  async (format) => {
    const dir = await unpack(format);
    expect(emptyTables(await everyTable({ sqliteFile: join(dir, "hub.db") }))).toEqual([]);
    expect(await schemaIn(dir)).toEqual(await schemaIn(tempDir()));
  },
);

test.each(readdirSync(formats))("what format %s stored opens whole, and its work goes on", async (format) => {
  const facts = JSON.parse(readFileSync(join(formats, format, "query.json"), "utf8"));
  const [stored, postgresUrl] = [await unpack(format), await testDatabaseUrl()];
  const dir = postgresUrl ? tempDir() : stored;
  if (postgresUrl) {
    const moved = await sdm(["restore", stored, "--data", dir], { env: { SDM_DATABASE_URL: postgresUrl } });
    expect(moved).toMatchObject({ code: 0 });
    const sqlite = { sqliteFile: join(stored, "hub.db") };
    await (await openStore(sqlite)).close();
    expect(await everyTable({ postgresUrl })).toEqual(await everyTable(sqlite));
  }
  // On today's date, retention would rightly remove some of it.
  const start = performance.now();
  jest.spyOn(Date, "now").mockImplementation(() => facts.at + Math.round(performance.now() - start));

  const hub = await testHub({ dir, postgresUrl });
  const answer = await hub.graphql(facts.query);
  // The work that goes on posts messages too.
  const ChatMessage = answer.ChatMessage.filter(({ id }) => id < idAt(facts.at));
  expect({ ...answer, ChatMessage }).toEqual(facts.answer);
  expect(await unsealed(hub)).toEqual(facts.sealed);
  expect(String(await logOf(hub, facts.built))).toBe("built\n");
  const [output] = facts.answer.SdmGoalSet.flatMap(({ outputs }) => outputs);
  expect((await (await hub.get(`/outputs/${output.id}`)).arrayBuffer()).byteLength).toBe(output.size);

  expect(await (await hub.get("/attempt/secrets", facts.token)).text()).toContain("made-up-value");
  await eventually(async () => expect((await hub.graphql("{ Issue { number } }")).Issue).toHaveLength(3));
  const [{ data }] = await (await wireMachine(hub, { name: "away" })).events(1);
  expect(data.Push[0].after.sha).toBe(sha("b"));
});
