import { SdmError } from "../../support/errors.js";
import type { Place } from "./tables.js";

function nameOf(text: string, mark: "#" | "@", kind: string): string {
  const trimmed = text.trim();
  const name = (trimmed.startsWith(mark) ? trimmed.slice(1) : trimmed).toLowerCase();
  if (/^[^\p{C}\s#@<>|][^\p{C}\s<>|]{0,253}$/u.test(name)) return name;
  const shown = JSON.stringify(text.slice(0, 80));
  throw new SdmError("invalid", `${shown} is not the name of a ${kind}, which is one word without < > or |.`);
}

/** Takes `dev`, `#dev` and `#Dev` alike. */
export const channelName = (text: string): string => nameOf(text, "#", "channel");

export const screenNameOf = (text: string): string => nameOf(text, "@", "chat user");

/** A name without a mark is a channel's. */
export const parsePlace = (text: string): Place =>
  text.startsWith("@") ? `@${screenNameOf(text)}` : `#${channelName(text)}`;

export const channelOf = (place: Place): string | undefined =>
  place.startsWith("#") ? place.slice(1) : undefined;
