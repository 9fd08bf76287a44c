import { describe, expect, test } from "@jest/globals";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { runFromShell, scriptFor } from "../../src/support/process/shell.js";
import { cleanEnvironment, type ProcessOptions, runProcess } from "../../src/support/process/run.js";
import { eventually } from "../helpers/eventually.js";
import { tempDir } from "../helpers/temp-dir.js";

const env = cleanEnvironment();
const onLinux = process.platform === "linux" ? test : test.skip;

function shell(script: string, options: Partial<ProcessOptions> = {}, run = runProcess) {
  const cwd = tempDir();
  const output = { stdout: "", stderr: "" };
  const done = run("sh", ["-c", script], {
    cwd,
    env,
    onStdout: (chunk) => (output.stdout += chunk),
    onStderr: (chunk) => (output.stderr += chunk),
    ...options,
  });
  return { done, output, cwd };
}

const pidsIn = (dir: string) => readFileSync(join(dir, "pids"), "utf8").trim().split("\n");
const untilStarted = (dir: string, count: number) =>
  eventually(() => expect(pidsIn(dir).length).toBeGreaterThanOrEqual(count));

function aliveIn(dir: string) {
  const listed = pidsIn(dir);
  if (process.platform === "linux") {
    const stat = (pid: string) =>
      existsSync(`/proc/${pid}`) ? readFileSync(`/proc/${pid}/stat`, "utf8") : "";
    return listed.filter((pid) => /\) [^Z]/.test(stat(pid)));
  }
  const { stdout } = spawnSync("ps", ["-o", "pid=,state=", "-p", listed.join()], { encoding: "utf8" });
  return stdout.split("\n").filter((line) => /\d +[^Z ]/.test(line));
}

describe("a program that ends by itself", () => {
  test("gets its input and only the given environment, and gives its output and exit code", async () => {
    const run = shell('cat; echo "$GIVEN:$HOME" >&2; exit 3', {
      input: "größe",
      env: { PATH: env.PATH, GIVEN: "yes" },
    });
    expect(await run.done).toEqual({ code: 3, signal: null });
    expect(run.output).toEqual({ stdout: "größe", stderr: "yes:\n" });
  });

  test("may die of a signal, and may ignore its input", async () => {
    const run = shell("kill -9 $$", { input: Buffer.alloc(1 << 22) });
    expect(await run.done).toEqual({ code: null, signal: "SIGKILL" });
  });

  test("waits for a slow listener, which gets every byte, one chunk at a time", async () => {
    const gate = withResolvers();
    let bytes = 0;
    let busy = false;
    const run = shell("head -c 20000000 /dev/zero; touch finished", {
      async onStdout(chunk) {
        expect(busy).toBe(false);
        busy = true;
        bytes += chunk.length;
        await gate.promise;
        await nextTurn();
        busy = false;
      },
    });
    await eventually(() => expect(bytes).toBeGreaterThan(0));
    // Unhindered, the same work finishes; so the first is held back and not merely slow.
    await shell("head -c 60000000 /dev/zero | wc -c").done;
    expect(existsSync(join(run.cwd, "finished"))).toBe(false);
    gate.resolve();
    await run.done;
    expect(bytes).toBe(20_000_000);
  });

  test("takes its background children with it, even one that ignores SIGTERM", async () => {
    const run = shell("trap '' TERM; sleep 300 & echo $! > pids; echo last words", { graceMs: 50 });
    expect((await run.done).code).toBe(0);
    expect(run.output.stdout).toBe("last words\n");
    expect(aliveIn(run.cwd)).toEqual([]);
  });

  onLinux("is not held open by a daemon that keeps its pipes", async () => {
    const run = shell(
      "setsid sh -c 'echo $$ > pids; exec sleep 300' & until [ -s pids ]; do :; done; echo up",
    );
    await run.done;
    expect(run.output.stdout).toBe("up\n");
    process.kill(Number(pidsIn(run.cwd)[0]));
  });
});

function withResolvers() {
  let resolve!: () => void;
  return { promise: new Promise<void>((done) => (resolve = done)), resolve };
}

describe("a program that a resident shell starts", () => {
  const fromShell = (script, options = {}) => shell(script, options, runFromShell);
  async function printed(script, options = {}) {
    const run = fromShell(script, options);
    await run.done;
    return run.output.stdout;
  }

  test("gets any text as it is, in an argument and in a variable", async () => {
    const piece = fc.constantFrom(..."'\"\\$`\n\r;()%!* ß\u0081\u0001🚀", "$(exit)", "%s");
    const text = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(""));
    const arrives = async (word: string, value: string) => {
      const chunks: Buffer[] = [];
      await runFromShell("sh", ["-c", 'printf "%s|%s" "$1" "$VALUE"', "sh", word], {
        env: { ...env, "odd; name": "1", UID: "1", OPTIND: "1", VALUE: value },
        onStdout: (chunk) => chunks.push(chunk),
      });
      expect(Buffer.concat(chunks).toString()).toBe(`${word}|${value}`);
    };
    await fc.assert(fc.asyncProperty(text, text, arrives), { seed: 1, numRuns: 100 });
  });

  test("gives all of its output and its exit code, also beside others", async () => {
    const sizes = [0, 1, 35, 36, 65_500, 65_536, 3_000_000];
    const runs = sizes.map((size) => fromShell(`head -c ${size} /dev/zero; printf ${size} >&2; exit 128`));
    for (const [index, { done, output }] of runs.entries()) {
      expect(await done).toEqual({ code: 128, signal: null });
      expect([output.stdout.length, output.stderr]).toEqual([sizes[index], String(sizes[index])]);
    }
  });

  test("shares the shell with the one before, but neither its variables nor the shell's input", async () => {
    const first = await printed("echo $PPID", { env: { ...env, TOKEN: "made-up" } });
    expect(Number(first)).not.toBe(process.pid);
    expect(await printed('cat; echo "$PPID$TOKEN"')).toBe(first);
    expect(await printed("cat", { input: "given" })).toBe("given");
  });

  test.each(["sh", "bash"])("is not quoted, with its variables, by %s when it is killed", (name) => {
    const input = scriptFor(["sh", "-c", "echo said >&2; kill -9 $$"], {
      ...env,
      UID: "1",
      TOKEN: "made-up",
    });
    const { status, stderr } = spawnSync(name, {
      input: `${input}; exit $?\n`,
      argv0: "sh",
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([137, expect.stringMatching(/^said\n(Killed\n)?$/)]);
  });

  test("runs in our folder unless it is told another, and fails if its last output is refused", async () => {
    expect(await printed("pwd -P", { cwd: "src" })).toBe(`${join(process.cwd(), "src")}\n`);
    const refused = fromShell("echo last", { onStdout: () => nextTurn().then(() => Promise.reject("full")) });
    await expect(refused.done).rejects.toBe("full");
  });

  test.each(["$$", "$PPID"])(
    "leaves nothing behind when %s is killed, and the next one runs",
    async (pid) => {
      const run = fromShell(`sleep 300 & echo $! > pids; kill -9 ${pid}; wait`);
      expect((await run.done).code).not.toBe(0);
      expect(aliveIn(run.cwd)).toEqual([]);
      expect(await printed("echo next")).toBe("next\n");
    },
  );
});

const runners = Object.entries({ runProcess, runFromShell });

describe.each(runners)("stopping a program of %s", (name, runner) => {
  const start = (script, options) => shell(script, options, runner);

  test("kills a child that ignores SIGTERM and keeps starting more, and only then rejects", async () => {
    const stop = new AbortController();
    const stubborn = "trap '' TERM; for i in $(seq 200); do sleep 300 & echo $! >> pids; sleep 0.02; done";
    const run = start(`(${stubborn}) & echo $! >> pids; wait`, { signal: stop.signal, graceMs: 100 });
    await untilStarted(run.cwd, 3);
    stop.abort("timed out");
    await expect(run.done).rejects.toBe("timed out");
    expect(aliveIn(run.cwd)).toEqual([]);
  });

  onLinux("finds a child that left the group", async () => {
    const stop = new AbortController();
    const script = `setsid sh -c 'trap "" TERM; echo $$ > pids; exec sleep 300' & wait`;
    const run = start(script, { signal: stop.signal, graceMs: 50 });
    await eventually(() => expect(aliveIn(run.cwd)).toHaveLength(1));
    stop.abort("cancelled");
    await expect(run.done).rejects.toBe("cancelled");
    expect(aliveIn(run.cwd)).toEqual([]);
  });

  test("happens when a listener throws", async () => {
    const run = start("echo $$ > pids; echo hello; exec sleep 300", {
      onStdout: () => Promise.reject("full"),
    });
    await expect(run.done).rejects.toBe("full");
    expect(aliveIn(run.cwd)).toEqual([]);
  });

  test("starts nothing when it is cancelled already", async () => {
    const run = start("touch started", { signal: AbortSignal.abort("too late") });
    await expect(run.done).rejects.toBe("too late");
    expect(existsSync(join(run.cwd, "started"))).toBe(false);
  });

  test("happens when our own process is killed", async () => {
    const dir = tempDir();
    const escape = process.platform === "linux" ? "setsid" : "";
    const script = `trap '' TERM; sleep 300 & echo $! >> pids; ${escape} sleep 300 & echo $! >> pids; wait`;
    const contents = `import { runProcess } from "./src/support/process/run.ts";
      import { runFromShell } from "./src/support/process/shell.ts";
      ${name}("sh", ["-c", ${JSON.stringify(script)}], { env: process.env });`;
    const outfile = join(dir, "parent.cjs");
    const stdin = { contents, resolveDir: process.cwd() };
    buildSync({ stdin, bundle: true, platform: "node", target: "node20", outfile });
    const parent = spawn(process.execPath, [outfile], { cwd: dir, stdio: "ignore" });
    await eventually(() => expect(aliveIn(dir)).toHaveLength(2));
    parent.kill("SIGKILL");
    await eventually(() => expect(aliveIn(dir)).toEqual([]));
  });
});

test("a program that is stopped may clean up, keeps its last output, and does not sit out the grace", async () => {
  const stop = new AbortController();
  const script = "trap 'echo cleaned up; exit' TERM; sleep 300 & echo $! > pids; wait";
  const run = shell(script, { signal: stop.signal, graceMs: 600_000 });
  await untilStarted(run.cwd, 1);
  stop.abort("cancelled");
  await expect(run.done).rejects.toBe("cancelled");
  expect(run.output.stdout).toBe("cleaned up\n");
});

describe.each(runners)("%s", (_name, runner) => {
  test.each([
    ["no-such-program", {}, "not-found", /no-such-program.*Install it/],
    ["/dev/null", {}, "forbidden", /permission denied/],
    ["sh", { cwd: "/no/such/folder" }, "failed", /folder \/no\/such\/folder does not exist/],
    ["sh", { env: { TOKEN: "made-up\0secret" } }, "invalid", /^(?!.*made-up).*NUL/],
  ])("says why %s with %j cannot start", async (command, options, code, message) => {
    await expect(runner(command, [], { env, ...options })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });
});

test("a clean environment has what builds need and no secrets", () => {
  const before = process.env;
  const kept = { PATH: "/bin", JAVA_HOME: "/jdk", LC_TIME: "de_DE", https_proxy: "http://localhost:3128" };
  process.env = { ...kept, SDM_API_KEY: "a", GITHUB_TOKEN: "b", npm_config_prefix: "c", SSH_AUTH_SOCK: "d" };
  try {
    expect(cleanEnvironment()).toEqual(kept);
  } finally {
    process.env = before;
  }
});
