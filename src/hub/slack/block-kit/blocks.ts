import type { KnownBlock } from "@slack/web-api";
import type { MessageAction, SlackAttachment, SlackMessage } from "../../../protocol/chat/messages.js";
import { isWebAddress } from "../../chat/markup.js";
import { batchesOf } from "../../store/columns.js";
import { controlOf, type Control } from "./controls.js";
import { mrkdwn, plain } from "./elements.js";
import { cutMarkup, piecesOf, sanitize } from "./markup.js";

type Block = KnownBlock;

export interface Content {
  /** For notifications, which show no blocks. */
  text: string;
  blocks: Block[];
  attachments: { color?: string; fallback: string; blocks: Block[] }[];
}

const MAX_SECTION = 3_000;
const MAX_ATTACHMENTS = 20;
const COLORS = new Map(Object.entries({ good: "#2eb886", warning: "#daa038", danger: "#a30200" }));
const CUT: Block = {
  type: "context",
  elements: [plain("This message is too long for Slack. The web app and sdm messages show all of it.", 100)],
};

/** What is left of Slack's limits for one message: 50 blocks, and about 13,000 characters in them. */
class Room {
  characters = 12_000;
  private blocks = 49;
  isCut = false;

  /** The block if it fits, and otherwise nothing. */
  take(block: Block): Block[] {
    const size = JSON.stringify(block).length + 1;
    if (this.blocks === 0 || size > this.characters) {
      this.isCut = true;
      return [];
    }
    this.blocks--;
    this.characters -= size;
    return [block];
  }

  /** As much of sanitized markup as fits. */
  takeText(markup: string): Block[] {
    const section = (text: string, max: number): Block => ({ type: "section", text: mrkdwn(text, max) });
    const taken: Block[] = [];
    for (const piece of piecesOf(markup, MAX_SECTION)) {
      const whole = this.take(section(piece, MAX_SECTION));
      if (whole.length === 0)
        return [...taken, ...this.take(section(piece, Math.max(20, this.characters / 2)))];
      taken.push(...whole);
    }
    return taken;
  }

  takeControls(controls: Control[], blockId: string): Block[] {
    let room = this.characters - 1_500;
    const fitting = controls.filter((control) => (room -= JSON.stringify(control).length) >= 0);
    if (fitting.length < controls.length) this.isCut = true;
    return batchesOf(fitting, 25).flatMap((elements, row) =>
      this.take({ type: "actions", block_id: `${blockId}.${row}`, elements }),
    );
  }
}

/** A stored message as Block Kit, cut to Slack's limits. The ids of its controls' blocks start with `id/`. */
export function toBlocks(id: string, message: SlackMessage, actions: readonly MessageAction[]): Content {
  const safe = (markup = ""): string => sanitize(markup, message.link_names === true);
  const room = new Room();
  const given = message.attachments ?? [];
  // Controls get their room first, as a long text must not push a button out.
  const controls = given.map(({ actions: looks = [] }, index) =>
    room.takeControls(
      looks.flatMap((look, position) => controlOf(look, position, actions)),
      `${id}/${index}`,
    ),
  );
  const blocks = room.takeText(safe(message.text));
  const attachments = given
    .map((attachment, index) => ({
      color: COLORS.get(attachment.color ?? "") ?? attachment.color?.match(/^#[0-9a-f]{6}$/i)?.[0],
      fallback: cutMarkup(
        sanitize(attachment.fallback || attachment.title || attachment.text || "Message"),
        200,
      ),
      blocks: [...bodyOf(attachment, safe, room), ...controls[index]!],
    }))
    .filter((attachment) => attachment.blocks.length > 0);
  const overflow = attachments.splice(MAX_ATTACHMENTS).flatMap((attachment) => attachment.blocks);
  (attachments.at(-1)?.blocks ?? blocks).push(...overflow, ...(room.isCut ? [CUT] : []));
  const isEmpty = blocks.length + attachments.length === 0;
  return {
    text: isEmpty ? "(empty message)" : cutMarkup(safe(message.text).trim(), 1_000),
    blocks,
    attachments,
  };
}

function bodyOf(attachment: SlackAttachment, safe: (markup?: string) => string, room: Room): Block[] {
  const {
    pretext,
    author_name: author,
    title,
    title_link: link,
    text,
    footer,
    image_url: image,
  } = attachment;
  const context = (markup?: string): Block[] =>
    markup?.trim() ? room.take({ type: "context", elements: [mrkdwn(safe(markup), 1_000)] }) : [];
  const bold = (markup?: string): string => (markup?.trim() ? `*${markup.trim()}*` : "");
  const lines = (...parts: (string | undefined)[]): string => safe(parts.filter(Boolean).join("\n"));
  const heading = title && isWebAddress(link) && !/[<>\n]/.test(title) ? `<${link}|${title}>` : title;
  const fields = (attachment.fields ?? [])
    .map((field) => lines(bold(field.title), field.value))
    .filter(Boolean);
  return [
    ...room.takeText(safe(pretext)),
    ...context(author),
    ...room.takeText(lines(bold(heading), text)),
    ...batchesOf(fields, 10).flatMap((batch) =>
      room.take({
        type: "section",
        fields: batch.map((field) => mrkdwn(field, batch.length > 4 ? 800 : 2_000)),
      }),
    ),
    ...(isWebAddress(image) ? room.take({ type: "image", image_url: image, alt_text: "Image" }) : []),
    ...context(footer),
  ];
}
