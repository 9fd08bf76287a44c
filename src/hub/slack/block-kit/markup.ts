import { escapeMarkup, unescapeMarkup } from "../../../protocol/chat/message-text.js";
import { wellFormed } from "../../chat/markup.js";

/** A link, a mention of one user or channel, or a date. */
const HARMLESS = /^<(?:(?:https?:\/\/|mailto:)[^\s|]+|[@#][A-Z0-9]+|!date\^[^|]+)(?:\|.*)?>$/;
const BROADCAST = /^<!(?:channel|here|everyone|subteam\^[A-Z0-9]+)(?:\|.*)?>$/;
/** Short enough for any block, so that none has to be split. */
const TAG = /<[^<>\n]{1,1900}>/.source;
const ENTITY = /&(?:amp|lt|gt);/.source;
const FENCE = "```";

/** Shows as text whatever is not a harmless tag, so that a stray `<!channel>` pings nobody. */
export const sanitize = (markup: string, mayBroadcast = false): string =>
  wellFormed(markup).replace(new RegExp(`${TAG}|${ENTITY}|[&<>]`, "g"), (found) => {
    const isKept = found.startsWith("<")
      ? HARMLESS.test(found) || (mayBroadcast && BROADCAST.test(found))
      : found.length > 1;
    return isKept ? found : escapeMarkup(found);
  });

/** What a person typed, without the tags that Slack puts around addresses and names. */
export const typedText = (markup: string): string =>
  unescapeMarkup(
    markup.replace(/<([^<>|]+)(?:\|([^<>]*))?>/g, (_tag, target: string, label: string | undefined) => {
      if (/^[@#]/.test(target)) return target[0] + (label || target.slice(1));
      return label || target;
    }),
  );

/** Splits sanitized markup into pieces of at most `max`: between lines where it can, never inside a tag. */
export function* piecesOf(markup: string, max: number): Generator<string, undefined> {
  const room = max - FENCE.length - 1;
  let rest = markup;
  while (rest.length > max) {
    let head = rest.slice(0, room).replace(/<[^>]*$|&[a-z]*$|[\uD800-\uDBFF]$|(?<!`)`{1,2}$/, "");
    if (head.lastIndexOf("\n") > room / 2) head = head.slice(0, head.lastIndexOf("\n") + 1);
    if (head.length <= FENCE.length + 1) return;
    const isInCode = head.split(FENCE).length % 2 === 0;
    yield isInCode ? `${head}\n${FENCE}` : head;
    rest = (isInCode ? `${FENCE}\n` : "") + rest.slice(head.length);
  }
  if (rest.trim()) yield rest;
}

export const cutMarkup = (markup: string, max: number): string =>
  markup.length <= max ? markup : `${piecesOf(markup, max - 1).next().value ?? ""}…`;
