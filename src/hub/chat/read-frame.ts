import type * as z from "zod";
import type { Address } from "../../protocol/chat/commands.js";
import { ContentType, fileBody, slackMessage, type MessageFrame } from "../../protocol/chat/messages.js";
import { jsonExcess } from "../../protocol/json-limits.js";
import { SdmError } from "../../support/errors.js";
import { parseInput } from "../http/answers.js";
import type { Db } from "../store/store.js";
import { checkSize, type Draft } from "./messages.js";
import { parsePlace } from "./names.js";
import type { Place } from "./tables.js";
import { directPlace } from "./users.js";

/** What a machine's frame asks to post, for each of its destinations. Throws before anything is stored. */
export async function draftsOf(db: Db, machine: string, frame: MessageFrame): Promise<Draft[]> {
  const { id: key, ttl: ttlMs, post_mode: post, actions } = frame;
  const content = { ...contentOf(frame), actions };
  checkSize(content);
  const drafts = new Map<Place, Draft>();
  for (const { slack } of frame.destinations.flatMap((destination) => destination ?? [])) {
    const place = await placeOf(db, slack);
    drafts.set(place, {
      ...content,
      place,
      machine,
      key,
      ttlMs,
      post,
      thread: slack?.thread_ts ?? undefined,
    });
  }
  return [...drafts.values()];
}

function contentOf({ content_type: type, body = "" }: MessageFrame): Pick<Draft, "body" | "file"> {
  if (type === ContentType.slack) return { body: parseBody(slackMessage, body) };
  if (type !== ContentType.file) return { body: { text: body } };
  const file = parseBody(fileBody, body);
  return { body: { text: file.initial_comment }, file };
}

function parseBody<T>(schema: z.ZodType<T>, body: string): T {
  let json: unknown;
  try {
    json = JSON.parse(body, (_key, value: unknown) => value ?? undefined);
  } catch {
    throw new SdmError("invalid", "The message's body is not JSON.");
  }
  const excess = jsonExcess(json);
  if (excess) throw new SdmError("too-large", `The message's body ${excess}.`);
  return parseInput(schema, json, "The message");
}

async function placeOf(db: Db, { channel, user }: Address["slack"] = {}): Promise<Place> {
  const named = channel?.name ?? channel?.id;
  if (named?.startsWith("@")) return parsePlace(named);
  if (named !== undefined) {
    const known = await db
      .selectFrom("chatChannel")
      .select("id")
      .where("channelId", "=", channel?.id ?? named)
      .executeTakeFirst();
    return parsePlace(known?.id ?? named);
  }
  const name = user?.name ?? user?.id;
  if (name === undefined) throw new SdmError("invalid", "A destination names neither a channel nor a user.");
  const known = await db
    .selectFrom("chatUser")
    .select("screenName")
    .where("userId", "=", name)
    .executeTakeFirst();
  return known ? `@${known.screenName}` : directPlace(db, name);
}
