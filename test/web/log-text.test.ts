import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { failureIn, LogText } from "../../web/src/logs/log-text.js";

function linesOf(...chunks: (string | Buffer)[]) {
  const text = new LogText();
  for (const chunk of chunks) text.append(Buffer.from(chunk));
  return text.lines;
}

test("lines are as a terminal would leave them", () => {
  const lines = linesOf(
    "\x1b[31mred\r\nstill\x1b[0m\n10%\r\x1b[2K99%\n\x1b]8;;http://x\x07link\x1b]8;;\x07\n\nend",
  );
  expect(lines.map(({ plain }) => plain)).toEqual(["red", "still", "99%", "link", "", "end"]);
  expect(lines.map(({ styled }) => styled.includes("[31m"))).toEqual([
    true,
    true,
    false,
    false,
    false,
    false,
  ]);
});

test("where the bytes were split makes no difference", () => {
  const piece = fc.constantFrom("a", "é", "🚀", "\n", "\r", "\x1b[1m", "\x1b[0m", "\x1b[2K");
  const property = fc.property(fc.array(piece), fc.nat(), (pieces, at) => {
    const bytes = Buffer.from(pieces.join(""));
    const cut = at % (bytes.length + 1);
    expect(linesOf(bytes.subarray(0, cut), bytes.subarray(cut))).toEqual(linesOf(bytes));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("the failure is the start of the last run of errors", () => {
  const filler = "fine\n".repeat(50);
  expect(failureIn(linesOf(`error: retried\n${filler}FAIL cart\nat x\nTypeError: no\n${filler}`))).toBe(51);
  expect(failureIn(linesOf("0 errors\nhandles an error well\n"))).toBeUndefined();
});
