import { expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { configure, doWithProject, goal, script } from "../../src/index.js";
import { startTestMachine } from "../../src/testing/index.js";
import { eventually } from "../helpers/eventually.js";
import { tempDir } from "../helpers/temp-dir.js";

const TOKEN = "zq7-made-up-token-4x9y";
const KEY = "-----BEGIN KEY-----\nzq7FirstLineOfIt\nzq7SecondLineOfIt\n-----END KEY-----\n";
const declares = { secrets: ["TOKEN", "KEY"] };

function machineWith(goals, { listener = (_invocation) => {}, ...options } = {}) {
  const configuration = configure((sdm) => {
    sdm.addGoalExecutionListener(listener);
    return { all: { goals: [goals] } };
  }, options);
  return startTestMachine(configuration, { secrets: { TOKEN, KEY } });
}

test("a goal gets the secrets it declares, and nothing that it reports gives them away", async () => {
  const heard: unknown[] = [];
  let given: unknown;
  const halves = `
    const { TOKEN } = process.env;
    process.stdout.write(TOKEN.slice(0, 9), () => process.stderr.write("between\\n", () =>
      setTimeout(() => process.stdout.write(TOKEN.slice(9) + "\\n"), 50)))`;
  await using sdm = await machineWith(
    [
      script("prints", 'echo "$KEY" | sed "s/^/> /"; echo "$TOKEN" | base64; printf "$TOKEN zq"', declares),
      script("undeclared", 'echo "[$TOKEN]"'),
      goal(
        { uniqueName: "halves", ...declares },
        doWithProject(({ spawn }) => spawn("node", ["-e", halves])),
      ),
      goal({ uniqueName: "reports", ...declares }, ({ secrets, reportProgress }) => {
        given = secrets;
        reportProgress({ phase: `at ${TOKEN}`, externalUrls: [{ label: TOKEN, url: `https://x/${TOKEN}` }] });
        return {
          description: `${"x".repeat(990)}${TOKEN}`,
          data: JSON.stringify({ KEY }),
          message: TOKEN,
          phase: `ended ${TOKEN}`,
        };
      }),
      goal(
        { uniqueName: "throws", ...declares },
        doWithProject(({ exec }) => exec("sh", ["-c", 'printf "$TOKEN%1985s" end >&2; exit 1'])),
      ),
    ],
    { listener: ({ result, error, goalEvent }) => void heard.push({ result, error, goalEvent }) },
  );
  const run = await sdm.push({ a: "" });

  expect(given).toEqual({ TOKEN, KEY });
  expect(await run.logOf("prints")).toMatch(/\n(> \*\*\*\n){4}> \n\*\*\*\n\*\*\* zq$/);
  expect(await run.logOf("undeclared")).toContain("\n[]\n");
  expect((await run.logOf("halves")).split("\n").sort()).toEqual(["", "***", "between"]);
  expect(run.goal("reports")).toMatchObject({
    state: "success",
    phase: "ended ***",
    data: '{"KEY":"***\\n"}',
  });
  expect(run.stateOf("throws")).toBe("failure");
  const logs = await Promise.all(run.goals.map(({ name }) => run.logOf(name)));
  const everything = inspect([logs, run.goals, heard], { depth: null, maxStringLength: null });
  expect(everything).toContain("sh exited with code 1");
  expect(everything).not.toMatch(/zq7|4x9y/);
});

test("a goal whose secret is refused fails once, with the reason, and its code does not run", async () => {
  const retryCondition = { retries: 3, minTimeout: 0 };
  await using sdm = await machineWith([
    script("deploy", "echo ran", { secrets: ["ABSENT"], retryCondition }),
  ]);
  const run = await sdm.push({ a: "" });
  expect(run.goal("deploy")).toMatchObject({ state: "failure", attempts: 1 });
  expect(await run.logOf("deploy")).toMatch(/^The secret ABSENT is not set\..*`secrets`\.\n$/);
});

test("without bubblewrap, a goal that must be sandboxed fails and says what it needs", async () => {
  const [path, tools] = [process.env.PATH, tempDir()];
  for (const tool of ["git", "sh", "rm"]) {
    symlinkSync(
      execFileSync("sh", ["-c", `command -v ${tool}`], { encoding: "utf8" }).trim(),
      join(tools, tool),
    );
  }
  await using sdm = await machineWith([script("build", "echo ran $((6 * 7))", { sandbox: false })], {
    sandbox: true,
  });
  process.env.PATH = tools;
  const run = await sdm.push({ a: "" }).finally(() => (process.env.PATH = path));
  expect(run.goal("build")).toMatchObject({
    state: "failure",
    description: expect.stringContaining("bubblewrap"),
  });
  expect(await run.logOf("build")).not.toContain("ran 42");
});

test("progressReporter and logInterpreter read the masked log, and other options are refused", async () => {
  let finish = () => {};
  const finished = new Promise<void>((resolve) => (finish = resolve));
  const build = goal(
    { uniqueName: "build", ...declares },
    async ({ progressLog, secrets, reportProgress }) => {
      reportProgress({ description: `Using ${secrets.TOKEN}` });
      progressLog.write("[compile] go\n[link] go\nerror: %s", secrets.TOKEN);
      await finished;
      return { code: 2 };
    },
    {
      progressReporter: (line) => ({ phase: /^\[(\w+)\]/.exec(line)?.[1] }),
      logInterpreter: (log) => ({ message: /error: .*/.exec(log)?.[0].toUpperCase() }),
    },
  );
  await using sdm = await machineWith([build]);
  await sdm.push({ a: "" }, { wait: false });
  await eventually(async () =>
    expect((await sdm.latest({ wait: false })).goal("build")).toMatchObject({
      phase: "link",
      description: "Using ***",
    }),
  );
  finish();
  expect((await sdm.latest()).goal("build")).toMatchObject({ state: "failure", description: "ERROR: ***" });
  expect(() => goal({ uniqueName: "x" }, () => {}, { approval: true } as object)).toThrow(
    /no setting "approval"/,
  );
});
