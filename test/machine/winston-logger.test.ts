import { PassThrough } from "node:stream";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "@jest/globals";
import { createLogger } from "../../src/support/winston-logger.js";

const message = "Pushed \u001b[2Jx\u009b\r\nerror forged";

function logged(isTTY: boolean): string {
  const stream = Object.assign(new PassThrough(), { isTTY });
  const logger = createLogger({ stream });
  const loop: Record<string, unknown> = {};
  loop.self = loop;
  logger.debug("hidden");
  logger.warn(message, { level: "mine", count: 2, loop });
  return String(stream.read());
}

test("a pipe gets one JSON object for each entry", () => {
  const text = logged(false);
  expect(text).toMatch(/^\P{Cc}+\n$/u);
  expect(JSON.parse(text)).toMatchObject({ level: "warn", message, count: 2 });
});

test("a terminal gets text that cannot move its cursor or pass for another entry", () => {
  expect(stripVTControlCharacters(logged(true))).toMatch(
    /^\d\d:\d\d:\d\d warn {2}Pushed \\u001b\[2Jx\\u009b\n {4}error forged level=mine count=2 /,
  );
});
