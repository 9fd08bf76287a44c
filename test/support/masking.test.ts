import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { execFileSync } from "node:child_process";
import { PassThrough } from "node:stream";
import { Masker } from "../../src/support/masking.js";
import { keepOutOfProcessLog } from "../../src/support/process-secrets.js";
import { formsOf } from "../../src/support/secret-forms.js";
import { createLogger } from "../../src/support/winston-logger.js";

function streamed(masker: Masker, bytes: Buffer, cuts: number[]) {
  const stream = masker.stream();
  const ends = [...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  const parts = ends.map((end, index) => stream.write(bytes.subarray(ends[index - 1] ?? 0, end)));
  return Buffer.concat([...parts, stream.end()]).toString();
}

/** Finds every occurrence the slow way, and gives those that overlap one mask. */
function slowlyMasked(values: string[], text: string) {
  const forms = values.flatMap(formsOf);
  let [output, coveredTo] = ["", 0];
  for (let at = 0; at < text.length; at++) {
    const length = Math.max(0, ...forms.filter((form) => text.startsWith(form, at)).map((it) => it.length));
    if (at >= coveredTo) output += length > 0 ? "***" : text[at];
    coveredTo = Math.max(coveredTo, at + length);
  }
  return output;
}

test("masks what a slow search finds, however the stream is cut", () => {
  const textOf = (maxLength: number) => fc.string({ unit: fc.constantFrom(..."aab\né"), maxLength });
  const pieces = fc.array(fc.oneof(textOf(6), fc.nat()), { maxLength: 12 });
  const values = fc.array(textOf(10), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(values, pieces, fc.array(fc.nat()), (values, pieces, cuts) => {
      const forms = ["", ...values, ...values.flatMap(formsOf)];
      const text = pieces.map((it) => (typeof it === "string" ? it : forms[it % forms.length])).join("");
      const masked = streamed(new Masker(values), Buffer.from(text), cuts);
      expect(masked).toBe(slowlyMasked(values, text));
      for (const value of values) if (value.trim()) expect(masked).not.toContain(value.trim());
    }),
    { seed: 4, numRuns: 400 },
  );
});

const VALUE = `made-up/token+"it's"?>>>${"0123456789".repeat(9)}~é`;

test.each([
  ['printf %s "$S" | base64', /^(\*\*\*\n)+$/],
  ['echo "$S" | base64', /^(\*\*\*\n)+$/],
  ['printf %s "$S" | base64 | tr -d "\\n=" | tr +/ -_', /^\*\*\*.?$/],
  ...["u:", "us:", "use:"].map((user) => [
    `printf "${user}%s@" "$S" | base64 | tr -d "\\n"`,
    /^.{3,6}\*\*\*.{1,5}$/,
  ]),
  ['printf %s "$S" | od -An -v -tx1 | tr -d " \\n"', /^\*\*\*$/],
  ['node -p "JSON.stringify(process.env.S) + encodeURIComponent(process.env.S)"', /^"\*\*\*"\*\*\*\n$/],
] as [string, RegExp][])("masks the output of %s", (command, expected) => {
  const output = execFileSync("sh", ["-c", command], { env: { ...process.env, S: VALUE }, encoding: "utf8" });
  expect(new Masker([VALUE]).text(output)).toMatch(expected);
});

test("masks each line of a value, but not its punctuation", () => {
  const masker = new Masker(['{\r\n  "key": "made-up-one",\r\n  "id": "made-up-two"\r\n}\r\n']);
  expect(masker.text('1 {\n2 "key": "made-up-one",\n3 "id": "made-up-two"\n')).toBe("1 {\n2 ***\n3 ***\n");
});

test("holds back only what may start a secret, and leaves other bytes as they are", () => {
  const stream = new Masker(["made-up-value"]).stream();
  const binary = Buffer.from([0xff, 0x00, 0xc3, 0x0a]);
  expect(stream.write(binary)).toEqual(binary);
  expect(stream.write(Buffer.from("it is made-")).toString()).toBe("it is ");
  expect(stream.end().toString()).toBe("made-");
});

test.each([true, false])(
  "the process's own log masks messages, fields and stacks (terminal: %s)",
  (isTTY) => {
    const stream = Object.assign(new PassThrough(), { isTTY });
    keepOutOfProcessLog(['made"up\tvalue']);
    const error = new Error('Bad made"up\tvalue');
    createLogger({ stream }).error(error.message, { error, nested: { text: error.message } });
    const line = String(stream.read());
    expect(line.match(/Bad \*\*\*/g)).toHaveLength(3);
    expect(line).not.toContain("made");
  },
);
