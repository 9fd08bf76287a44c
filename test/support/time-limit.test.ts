import { expect, test } from "@jest/globals";
import { getEventListeners, once } from "node:events";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { within } from "../../src/support/time-limit.js";

const untilAborted = async (signal: AbortSignal) => {
  if (!signal.aborted) await once(signal, "abort");
  return signal.reason;
};

test("a time limit outlasts a garbage collection, and leaves no listener behind", async () => {
  setFlagsFromString("--expose-gc");
  const { signal } = new AbortController();
  const reason = within(50, signal, untilAborted);
  setImmediate(() => runInNewContext("gc")());
  expect((await reason).name).toBe("TimeoutError");
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test("the outer signal ends the work with its own reason", async () => {
  const outer = new AbortController();
  const during = within(60_000, outer.signal, untilAborted);
  outer.abort("stopping");
  expect([await during, await within(60_000, outer.signal, untilAborted)]).toEqual(["stopping", "stopping"]);
});
