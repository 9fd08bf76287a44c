import { execFileSync } from "node:child_process";
import { configure, goal, type ConfigureOptions } from "../../src/index.js";
import { startTestMachine, type TestMachineOptions } from "../../src/testing/index.js";

/** Takes goal sets, or a callback for `configure`. */
export function machineOf(definition, { slots, ...options }: ConfigureOptions & TestMachineOptions = {}) {
  const configurer = typeof definition === "function" ? definition : () => definition;
  return startTestMachine(configure(configurer, options), { slots });
}

/** A goal that runs until the test lets it go, by the commit that it runs for. */
export function heldGoal(details) {
  const releases = new Map<string, () => void>();
  const held = goal(details, ({ push, signal }) => {
    return new Promise<void>((resolve) => {
      releases.set(push.after.sha, resolve);
      signal.addEventListener("abort", () => resolve());
    });
  });
  return { held, releases };
}

export const gitIn = (dir: string, ...args: string[]) =>
  execFileSync("git", args, { cwd: dir, encoding: "utf8", stdio: "pipe" }).trim();
