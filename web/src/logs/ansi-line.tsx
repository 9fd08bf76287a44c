import Anser from "anser";
import { memo, type ReactNode } from "react";
import type { Line } from "./log-text.js";
import "./terminal.css";

/** The first 16 colours are the terminal's own, chosen to be readable on it. */
function colourOf(name: string | null, trueColour: string | null): string | undefined {
  if (!name) return undefined;
  if (name === "ansi-truecolor") return `rgb(${trueColour})`;
  const index = Number(/^ansi-palette-(\d+)$/.exec(name)?.[1]);
  if (!index) return `var(--${name.replace("bright-", "")})`;
  if (index >= 232)
    return `rgb(${Array(3)
      .fill(8 + 10 * (index - 232))
      .join()})`;
  const levels = [36, 6, 1].map((step) => Math.floor((index - 16) / step) % 6);
  return `rgb(${levels.map((level) => level && 55 + 40 * level).join()})`;
}

export const AnsiLine = memo(function AnsiLine({ line, search }: { line: Line; search?: RegExp }): ReactNode {
  // A match may span several colours, and matters more than they do.
  const pieces = search ? line.plain.split(search) : [];
  if (pieces.length > 1)
    return pieces.map((piece, index) => (index % 2 ? <mark key={index}>{piece}</mark> : piece));

  return Anser.ansiToJson(line.styled, { use_classes: true, remove_empty: true }).map((part, index) => {
    const background = colourOf(part.bg, part.bg_truecolor);
    const isOnOwnColour = background?.startsWith("var") && part.bg !== "ansi-black";
    const color = isOnOwnColour ? "var(--terminal)" : colourOf(part.fg, part.fg_truecolor);
    return (
      <span
        key={index}
        className={part.decorations.join(" ")}
        style={{ color, background: part.bg === "ansi-black" ? undefined : background }}
      >
        {part.content}
      </span>
    );
  });
});
