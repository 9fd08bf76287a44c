import { colors, plain } from "./output.js";

export const diffLines = (diff: string): string[] => diff.split("\n").map(diffLine);

function diffLine(line: string): string {
  const text = line.replace(/\r$/, "").split("\t").map(plain).join("\t");
  if (/^(diff |--- (a\/|\/dev)|\+\+\+ (b\/|\/dev))/.test(line)) return colors.bold(text);
  if (line.startsWith("@@")) return colors.cyan(text);
  return line.startsWith("+") ? colors.green(text) : line.startsWith("-") ? colors.red(text) : text;
}
