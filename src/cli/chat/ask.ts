import { createInterface } from "node:readline/promises";
import { checkParameters, takesSeveral, type ParameterSpec } from "../../protocol/chat/parameters.js";
import { SdmError } from "../../support/errors.js";
import { plain, remark } from "../print/output.js";

/** Asks on the terminal until each value is valid. */
export async function askFor(specs: ParameterSpec[]): Promise<Record<string, string>> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new AbortController();
  terminal.once("close", () => closed.abort());
  const answers = new Map<string, string>();
  try {
    for (const spec of specs) {
      const options = typeof spec.type === "object" ? spec.type.options : [];
      if (spec.description) remark(plain(spec.description));
      options.forEach(({ value, description }, index) =>
        remark(plain(`  ${index + 1}. ${description ?? value}`)),
      );
      const pick = (word: string): string =>
        options.some(({ value }) => value === word) ? word : (options[Number(word) - 1]?.value ?? word);
      const label = `${spec.display_name ?? spec.name}${spec.default_value ? ` [${String(spec.default_value)}]` : ""}: `;
      while (!answers.has(spec.name)) {
        const typed = await terminal.question(plain(label), { signal: closed.signal });
        const value = (takesSeveral(spec) ? typed.split(",") : [typed])
          .map((word) => pick(word.trim()))
          .join(",");
        const [problem] = checkParameters([spec], { [spec.name]: value }).problems;
        if (problem) remark(plain(problem.message));
        else answers.set(spec.name, value);
      }
    }
    return Object.fromEntries(answers);
  } catch (error) {
    throw new SdmError("canceled", "The question was not answered.", { cause: error });
  } finally {
    terminal.close();
  }
}
