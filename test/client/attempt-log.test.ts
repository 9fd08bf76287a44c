import { join } from "node:path";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { AttemptLog, type LogLimits } from "../../src/client/attempt-log.js";
import { tempDir } from "../helpers/temp-dir.js";

function openLog({
  path = join(tempDir(), "log"),
  limits,
  refusal,
}: { path?: string; limits?: LogLimits; refusal?: string } = {}) {
  const chunks: Buffer[] = [];
  let bytes = 0;
  let inFlight = 0;
  const send = async (offset: number, chunk: Buffer) => {
    expect([offset, ++inFlight]).toEqual([bytes, 1]);
    await new Promise(setImmediate);
    inFlight--;
    bytes += chunk.length;
    chunks.push(chunk);
    return refusal;
  };
  return { log: new AttemptLog(path, send, limits), chunks, received: () => Buffer.concat(chunks) };
}

test("whatever is written arrives whole and in order, and by each flush", async () => {
  const sizes = fc.oneof(fc.nat(100), fc.nat(700_000));
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof(sizes, fc.constantFrom("flush", "yield")), { maxLength: 12 }),
      async (steps) => {
        const { log, received } = openLog();
        const written: Buffer[] = [];
        for (const step of steps) {
          if (typeof step === "number")
            log.write((written[written.length] = Buffer.alloc(step, written.length)));
          else if (step === "yield") await new Promise(setImmediate);
          else await log.flush().then(() => expect(received().length).toBe(Buffer.concat(written).length));
        }
        await log.close();
        expect(received().equals(Buffer.concat(written))).toBe(true);
      },
    ),
    { seed: 2, numRuns: 60 },
  );
});

test("small writes share a chunk, and those after the end are dropped", async () => {
  const { log, chunks } = openLog();
  for (const text of ["a", "b", "c"]) log.write(text);
  await log.close();
  log.write("late");
  await log.flush();
  expect(chunks.map(String)).toEqual(["abc"]);
});

test("past its limit a log says so, and keeps the last whole lines", async () => {
  const { log, received } = openLog({ limits: { headBytes: 8, tailBytes: 10 } });
  for (let line = 100; line < 200; line++) log.write(`${line}\n`);
  await log.close();
  expect(received().toString()).toBe(
    "100\n101\n\n[The log has reached its limit of 8 bytes. Its last 10 bytes follow when the goal ends.]\n" +
      "[384 bytes are left out here.]\n198\n199\n",
  );
});

test("a spool that cannot be written caps the log, and fails nothing", async () => {
  const { log, received } = openLog({ path: join(tempDir(), "absent", "log") });
  log.write(Buffer.alloc(100_000, "x"));
  log.write("The end");
  await log.close();
  expect(received().toString()).toMatch(/^x{100000}\n\[The machine cannot write.*\nThe end$/);
});

test("a refused chunk is the last", async () => {
  const { log, chunks } = openLog({ refusal: "The attempt is over" });
  log.write(Buffer.alloc(2_000_000));
  await log.close();
  expect(chunks).toHaveLength(1);
});
