import { expect, test } from "@jest/globals";
import type { Command } from "commander";
import { parsePairs } from "../../src/cli/input/pairs.js";
import { createProgram } from "../../src/cli/program.js";
import { sdm } from "../helpers/sdm-process.js";

function withPaths(command: Command, path: string): [string, Command][] {
  const shown = command.commands.filter((one) => one.name() !== "job");
  return [[path, command], ...shown.flatMap((one) => withPaths(one, `${path} ${one.name()}`))];
}

const commands = withPaths(createProgram(), "sdm");
const pathsWhere = (isOdd: (command: Command, path: string) => boolean) =>
  commands.filter(([path, command]) => isOdd(command, path)).map(([path]) => path);
const has = (command: Command, flag: string) => command.options.some(({ long }) => long === flag);

function examplesOf(command: Command) {
  let help = "";
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return /^Examples:\n((?: {2}.*\n)+)/m.exec(help)?.[1].trimEnd().split("\n") ?? [];
}

test("every command at any depth has a description, and examples of itself", () => {
  expect(commands.map(([path]) => path)).toContain("sdm chat user set");
  expect(pathsWhere((command) => command.description() === "")).toEqual([]);
  expect(pathsWhere((command) => examplesOf(command).length === 0)).toEqual([]);
  expect(pathsWhere((command, path) => examplesOf(command).some((line) => !line.includes(path)))).toEqual([]);
});

test("an example uses only options that its command has", () => {
  const flagsOf = (command: Command) =>
    examplesOf(command)
      .join()
      .replace(/'[^']*'/g, "")
      .match(/(?<= )--[a-z-]+/g) ?? [];
  expect(
    pathsWhere(
      (command) => command.commands.length === 0 && !flagsOf(command).every((flag) => has(command, flag)),
    ),
  ).toEqual([]);
});

test("a command that talks to a hub has --json, unless it serves, or prints a log or a file", () => {
  expect(pathsWhere((command) => has(command, "--hub") && !has(command, "--json"))).toEqual(
    ["start", "logs", "chat file", "skill export", "schema"].map((name) => `sdm ${name}`),
  );
});

test("with --json, a failure is one document too", async () => {
  const { code, stdout, stderr } = await sdm(["status", "--json"]);
  const document = JSON.parse(stdout);
  expect(document).toEqual({ code: "unavailable", error: expect.stringContaining("No hub is running") });
  expect([code, stderr]).toEqual([1, `sdm: ${document.error}\n`]);
});

test("key=value words keep their values whole, and a word that is none is not shown", () => {
  expect(Object.entries(parsePairs(["a=1=2", "b=", "a=x\ny", "__proto__=p"]))).toEqual([
    ["a", ["1=2", "x\ny"]],
    ["b", ""],
    ["__proto__", "p"],
  ]);
  expect(() => parsePairs(["a=1", "hunter2"])).toThrow(
    /^Write each parameter as key=value. Number 2 is not written so.$/,
  );
});
