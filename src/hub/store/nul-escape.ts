// PostgreSQL refuses a NUL in text and SQLite's driver cuts text at one, so it is stored as two other
// characters. The escape is a Unicode noncharacter, which real text almost never has.
const ESCAPE = "\uFDD0";

export function escapeNul(text: string): string {
  if (!text.includes("\0") && !text.includes(ESCAPE)) return text;
  return text.replaceAll(ESCAPE, `${ESCAPE}1`).replaceAll("\0", `${ESCAPE}0`);
}

export function restoreNul(text: string): string {
  if (!text.includes(ESCAPE)) return text;
  return text.replaceAll(`${ESCAPE}0`, "\0").replaceAll(`${ESCAPE}1`, ESCAPE);
}
