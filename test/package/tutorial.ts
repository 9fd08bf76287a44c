import { expect } from "@jest/globals";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { eventually } from "../helpers/eventually.js";
import { tempDir } from "../helpers/temp-dir.js";

const page = readFileSync(new URL("../../docs/tutorial.md", import.meta.url), "utf8");

/** A file to save, or commands with the output that follows them. */
const STEP = /in `(\S+)`[^`\n]*:\n\n```ts\n([^]*?)```|```sh\n([^]*?)\n```(?:\n\n```text\n([^]*?)\n```)?/g;

/** Leaves out what differs from run to run. */
const steady = (text: string) =>
  text
    .replace(/@[0-9a-f]{7}\b/g, "@SHA")
    .replace(/\b\d+(\.\d)?s\b/g, "TIME")
    .replace(/ +/g, " ");

function expectToShow(output: string, shown: string) {
  for (const part of shown.split("...")) expect(steady(output)).toContain(steady(part));
}

/** Does all that docs/tutorial.md says, with the `sdm` on this environment's PATH. */
export async function followTutorial(userEnv: NodeJS.ProcessEnv) {
  const home = tempDir();
  writeFileSync(resolve(home, ".gitconfig"), "[user]\nname = A reader\nemail = reader@example.com\n");
  const env = { ...userEnv, HOME: home, XDG_STATE_HOME: home, XDG_CACHE_HOME: home };
  let cwd = tempDir();
  let server;

  function type(line: string) {
    if (line.startsWith("cd ")) return (cwd = resolve(cwd, line.slice(3)));
    const { status, stdout, stderr } = spawnSync("sh", ["-c", line], { cwd, env, encoding: "utf8" });
    expect([line, status, stderr]).toEqual([line, line.startsWith("sdm replay") ? 1 : 0, expect.any(String)]);
    return stdout + stderr;
  }

  const steps = [...page.matchAll(STEP)];
  expect(steps.flatMap(([step]) => step.match(/^```/gm))).toEqual(page.match(/^```/gm));
  try {
    for (const [, file, content, commands, shown = ""] of steps) {
      if (file) writeFileSync(resolve(cwd, file), content);
      else if (commands === "sdm start") {
        server = spawn("sdm", ["start", "--port", "0"], { cwd, env });
        let output = "";
        for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (output += chunk));
        await eventually(() => expectToShow(output, shown));
      } else {
        const lines = commands.split("\n");
        const last = lines.pop();
        lines.forEach(type);
        const check = () => expectToShow(type(last), shown);
        // These two look at goals that may still run.
        await (/^sdm (status|deployments)/.test(last) ? eventually(check) : check());
      }
    }
  } finally {
    if (server?.kill("SIGINT")) await once(server, "exit");
  }
}
