import { expect, test } from "@jest/globals";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, KEY, sdm, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

const TOKEN = "zq7-made-up-token-4f9a";

const configWith = (goals: string) =>
  configFile(`import { configure, goal, script } from "open-sdm";
    export const configuration = configure(() => ({ all: { goals: [${goals}] } }), { name: "team" });`);

test.concurrent("a secret that a goal prints is in no log, row, status or process argument", async () => {
  const [repo, out] = [gitRepo({ a: "" }), tempDir()];
  const config = configWith(`[
    script("deploy", "sh deploy.sh", { secrets: ["TOKEN", "KEY"], env: { OUT: ${JSON.stringify(out)} } }),
    goal({ displayName: "careless", secrets: ["TOKEN"] }, ({ secrets }) => {
      void Promise.reject(new Error("stray " + secrets.TOKEN));
      throw new Error("thrown " + secrets.TOKEN);
    })]`);
  const served = await startSdm(["start", "--config", config]);
  const secret = (args: string[], input?: string | Buffer) =>
    sdm(["secret", ...args], { env: { SDM_HUB_URL: served.url, SDM_API_KEY: KEY }, input: input as string });

  const [set, , empty, inline, argument, binary, huge] = await Promise.all([
    secret(["set", "TOKEN", "--repo", "acme/*", "--branch", "main"], `\ufeff${TOKEN}\r\n`),
    secret(["set", "KEY"], Buffer.from("\ufeffzq7 one\r\nzq7 two\r\n", "utf16le")),
    secret(["set", "EMPTY"], "\n"),
    secret(["set", `INLINE=${TOKEN}`]),
    secret(["set", "ARGUMENT", TOKEN]),
    secret(["set", "BINARY"], Buffer.from([0x80, 0x81])),
    secret(["set", "HUGE"], "x".repeat(200_000)),
    served.cli("watch", repo.dir),
  ]);
  expect(set.stdout).toBe("Set TOKEN for repository acme/*, branch main.\n");
  expect(set.stderr).toMatch(/^Warning: team runs goals with no sandbox beside the hub/);
  expect([empty, inline, argument, binary, huge].map(({ code, stderr }) => `${code} ${stderr}`)).toEqual(
    [/^2 .*No value/, /^2 .*standard input/, /^2 .*standard input/, /^2 .*UTF-8/, /^2 .*64 KiB/].map((it) =>
      expect.stringMatching(it),
    ),
  );

  const commit = repo.commit({
    "deploy.sh": `printf %s "$TOKEN|$KEY" > "$OUT/given"; echo "it is $TOKEN"; echo "$KEY"
      { cat /proc/[0-9]*/cmdline || ps -Aww -o args; } > "$OUT/arguments" 2>&1; exit 1`,
  });
  const goals = await eventually(async () => {
    const { SdmGoal } = await served.graphql(`{ SdmGoal(state: [failure]) { uniqueName description } }`);
    expect(SdmGoal).toHaveLength(2);
    return SdmGoal;
  });
  expect(goals).toContainEqual({ uniqueName: "careless", description: "thrown ***" });
  expect(readFileSync(join(out, "given"), "utf8")).toBe(`${TOKEN}|zq7 one\nzq7 two\n`);
  const [log, list, removed] = await Promise.all([
    served.cli("logs", `acme/shop@${commit}`, "deploy"),
    secret(["list"]),
    secret(["remove", "KEY"]),
  ]);
  expect(log.stdout).toContain("it is ***\n***\n");
  expect(list.stdout).toMatch(/^TOKEN +repository acme\/\*, branch main +\d{4}-/m);
  expect(removed.stdout).toBe("Removed KEY for every goal.\n");

  const files = readdirSync(served.data, { recursive: true, encoding: "utf8" })
    .filter((name) => !name.startsWith("git/"))
    .map((name) => join(served.data, name))
    .filter((file) => statSync(file).isFile());
  const stored = files.map((file) => readFileSync(file, "latin1")).join("");
  const running = readFileSync(join(out, "arguments"), "latin1");
  const { stderr } = await served.stop();
  expect([stored.includes("it is ***"), running.includes("deploy.sh")]).toEqual([true, true]);
  expect(stderr).toContain("stray ***");
  const texts = [stored, running, stderr, log.stdout, list.stdout, inline.stderr, argument.stderr];
  expect(texts.map((text) => /zq7(-made| one| two)/.test(text))).not.toContain(true);
});

test.concurrent("sdm run takes secrets from its environment, and names one that is unset", async () => {
  const config = configWith(`[
    script("has", 'echo "\${#TOKEN} $TOKEN [$UNDECLARED]"; exit 1', { secrets: ["TOKEN"] }),
    script("lacks", "true", { secrets: ["TOKEN", "ABSENT"] })]`);
  const { code, stdout } = await sdm(["run", gitRepo({ a: "" }).dir, "--config", config], {
    env: { TOKEN, UNDECLARED: "made-up" },
  });
  expect(code).toBe(1);
  expect(stdout).toContain(`has | ${TOKEN.length} *** []`);
  expect(stdout).toContain("The secret ABSENT is not set. sdm run takes secrets from its environment");
});
