import type { ShownMessageFragment as Message } from "../../protocol/generated/cli.js";
import { colors, plain, plainLines, shellWord } from "../print/output.js";

/** Its text, and how to use its buttons and menus. `content` is that of its file. */
export function linesOf({ id, text, file, actions }: Message, content?: string): string[] {
  const hint = (label: string, ...words: string[]): string =>
    `[${plain(label)}] ${colors.dim(plain(["sdm chat", ...words].join(" ")))}`;
  return [
    ...plainLines(text),
    ...(file ? [hint(`${file.name}, ${file.bytes} bytes`, "file", id), ...plainLines(content ?? "")] : []),
    ...actions.map(({ id: action, text: label, options }) => {
      const choices = options ? [options.map(({ value }) => shellWord(value)).join("|")] : [];
      return hint(label, "press", id, shellWord(action), ...choices);
    }),
  ];
}

/** Picks out the messages that are new or rewritten since they were last seen. */
export function freshFilter(): (message: Message) => boolean {
  const versions = new Map<string, number>();
  return ({ id, version }) => {
    if ((versions.get(id) ?? 0) >= version) return false;
    versions.set(id, version);
    return true;
  };
}
