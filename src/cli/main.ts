#!/usr/bin/env node
import { CommanderError } from "commander";
import { codeOf, messageOf, SdmError } from "../support/errors.js";
import { createProgram } from "./program.js";

/** Prints one message, and returns the exit code. Only a fault of our own gets a stack trace. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof SdmError) {
    process.stderr.write(`sdm: ${error.message}\n`);
    return ["usage", "config", "invalid", "unauthenticated", "forbidden"].includes(error.code) ? 2 : 1;
  }
  const { syscall, path, stack } = (error ?? {}) as NodeJS.ErrnoException;
  if (codeOf(error) === "ENOSPC" || codeOf(error) === "EDQUOT") {
    process.stderr.write(
      `sdm: The disk${path ? ` that holds ${path}` : ""} is full. Free some space on it.\n`,
    );
  } else {
    process.stderr.write(`sdm: ${syscall ? messageOf(error) : (stack ?? messageOf(error))}\n`);
  }
  return 1;
}

// `sdm logs | head` closes our output early.
process.stdout.on("error", (error) => process.exit(codeOf(error) === "EPIPE" ? 0 : report(error)));
// With nowhere to say so, a full disk under the log must not stop the hub.
process.stderr.on("error", () => undefined);

let finishJson: ((otherwise: object) => Promise<void>) | undefined;
let failure = {};
try {
  await createProgram()
    .hook("preAction", async (_program, command) => {
      (await import("./tune-node.js")).spareWasmOptimiser();
      if (command.opts().json) finishJson = (await import("./print/json.js")).reserveOutputForJson();
    })
    .parseAsync();
} catch (error) {
  process.exitCode = report(error);
  failure = { error: messageOf(error), code: error instanceof SdmError ? error.code : "failed" };
}
await finishJson?.(failure);
// A config file may have left timers or sockets open.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
