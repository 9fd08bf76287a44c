import { afterEach, expect, jest, test } from "@jest/globals";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as tar from "tar";
import { FORMAT } from "../../src/hub/store/migrations/index.js";
import { giveHistory, logOf } from "../helpers/busy-hub.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { sdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { KEY, sha, testHub } from "../helpers/test-hub.js";
import { issueBody, pullRequestBody } from "../helpers/webhooks.js";

// Each folder of formats/ is a data folder that a hub once wrote, with a query and its answer at the time.
// Never change one whose format was released. TEST_WRITE_FORMAT=1 writes the one for the current format.
const formats = fileURLToPath(new URL("formats", import.meta.url));

const QUERY = `{
  Repo { id owner name defaultBranch channels { name } branches { name commit { sha message } } }
  Push { id branch after { sha author { login } } builds { name status } }
  Issue { number title body openedBy { login } }
  PullRequest { number title branchName head { sha } }
  SdmGoalSet { id registration outputs { id classifier size } goals { id uniqueName name state attempts { number logBytes } } }
  Registration { name version policy }
  Secret { name scope decryptable }
  ApiKey { name role }
  AuditEntry { action subject }
  ChatId { screenName }
  CommandRun { id state messages { text } }
  preference(key: "colour")
}`;

async function writeFormat(folder: string) {
  const hub = await testHub({ postgresUrl: "" });
  await giveHistory(hub, { log: Buffer.from("built\n"), output: Buffer.from("app") });
  await hub.send("issues", issueBody());
  await hub.send("pull_request", pullRequestBody());
  await hub.createKey("ops", "operator");
  await fetch(`${hub.url}/hooks/build`, {
    method: "POST",
    headers: { authorization: `Bearer ${KEY}`, "content-type": "application/json" },
    body: JSON.stringify({ repo: "acme/shop", sha: sha("a"), name: "CI", number: 1, status: "passed" }),
  });
  await hub.graphql(`mutation {
    linkChannel(channel: "dev", repo: "acme/shop") { __typename }
    setChatUser(screenName: "ops", role: operator) { screenName }
    setPreference(key: "colour", json: "\\"green\\"")
    runCommand(name: "help") { id }
  }`);
  const answer = await hub.graphql(QUERY);
  await hub.stop();
  mkdirSync(folder, { recursive: true });
  const file = join(folder, "data.tar.gz");
  await tar.create({ file, cwd: hub.dir, gzip: true, portable: true }, [
    "hub.db",
    "encryption.key",
    "archives",
  ]);
  writeFileSync(join(folder, "query.json"), JSON.stringify({ at: Date.now(), query: QUERY, answer }));
}

afterEach(() => jest.restoreAllMocks());

test("the current format has its data folder", async () => {
  if (process.env.TEST_WRITE_FORMAT) await writeFormat(join(formats, String(FORMAT)));
  expect(readdirSync(formats)).toContain(String(FORMAT));
});

test.each(readdirSync(formats))("what format %s stored opens whole", async (format) => {
  const { at, query, answer } = JSON.parse(readFileSync(join(formats, format, "query.json"), "utf8"));
  const [stored, postgresUrl] = [tempDir(), await testDatabaseUrl()];
  await tar.extract({ file: join(formats, format, "data.tar.gz"), cwd: stored });
  const dir = postgresUrl ? tempDir() : stored;
  if (postgresUrl) {
    const moved = await sdm(["restore", stored, "--data", dir], { env: { SDM_DATABASE_URL: postgresUrl } });
    expect(moved).toMatchObject({ code: 0 });
  }
  // On today's date, retention would rightly remove some of it.
  jest.spyOn(Date, "now").mockImplementation(() => at + Math.round(performance.now()));

  const hub = await testHub({ dir, postgresUrl });
  expect(await hub.graphql(query)).toEqual(answer);
  const [{ goals, outputs }] = answer.SdmGoalSet;
  expect(String(await logOf(hub, goals[0].id))).toBe("built\n");
  expect((await (await hub.get(`/outputs/${outputs[0].id}`)).arrayBuffer()).byteLength).toBe(outputs[0].size);
});
