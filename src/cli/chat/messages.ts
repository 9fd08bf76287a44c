import { setTimeout as pause } from "node:timers/promises";
import type { GraphClient } from "../../client/graph-client.js";
import {
  ListMessagesDocument,
  MessageFileDocument,
  type ShownMessageFragment as Message,
} from "../../protocol/generated/cli.js";
import { codeOf, SdmError } from "../../support/errors.js";
import { printJson } from "../print/json.js";
import { colors, plain, plainLines, print, remark } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { freshFilter, linesOf } from "./print-message.js";

const POLL_MS = 1_000;
/** A change can be committed after one with a later time. */
const OVERLAP_MS = 10_000;
const PAGE = 200;

export interface MessagesOptions extends HubOptions {
  channel?: string;
  user?: string;
  thread?: string;
  limit: number;
  follow?: boolean;
}

export async function showMessages(options: MessagesOptions): Promise<void> {
  const { graph } = findHub(options);
  const { channel, user, thread: threadId, limit } = options;
  const filter = { place: user === undefined ? channel : `@${user.replace(/^@/, "")}`, threadId };
  const list = async (page: object): Promise<Message[]> =>
    (await graph.request(ListMessagesDocument, { ...filter, ...page })).ChatMessage;

  const messages = (await list({ first: limit })).reverse();
  if (options.json) return printJson({ messages });
  if (messages.length === 0) remark("There are no such messages yet.");
  const isFresh = freshFilter();
  messages.filter(isFresh).forEach(printMessage);

  // By the hub's clock, which may differ from ours.
  const shownUpTo = Math.max(0, ...messages.map(({ updatedAt }) => updatedAt));
  let latest = shownUpTo;
  while (options.follow) {
    await pause(POLL_MS);
    const changedSince = Math.max(shownUpTo, latest - OVERLAP_MS);
    for (let offset = 0; ; offset += PAGE) {
      const page = await list({ changedSince, first: PAGE, offset }).catch((error: unknown) => {
        if (codeOf(error) === "unavailable") return [];
        throw error;
      });
      page.filter(isFresh).forEach(printMessage);
      latest = Math.max(latest, ...page.map(({ updatedAt }) => updatedAt));
      if (page.length < PAGE) break;
    }
  }
}

function printMessage(message: Message): void {
  const { id, place, machine, threadId, version, removed, updatedAt } = message;
  const time = new Date(updatedAt).toISOString().slice(0, 19).replace("T", " ");
  const notes = [threadId && "in a thread", removed ? "removed" : version > 1 && "rewritten"].filter(Boolean);
  const about = plain([time, `from ${machine ?? "the hub"}`, ...notes, id].join("  "));
  print(`${colors.bold(plain(place))}  ${colors.dim(about)}`, ...linesOf(message).map((line) => `  ${line}`));
}

export async function fileOf(graph: GraphClient, id: string): Promise<string | undefined> {
  return (await graph.request(MessageFileDocument, { id })).ChatMessage[0]?.file?.content;
}

/** A pipe gets the file as it is. */
export async function showFile(id: string, options: HubOptions): Promise<void> {
  const content = await fileOf(findHub(options).graph, id);
  if (content === undefined)
    throw new SdmError("not-found", `No message "${id}" that you may read has a file.`);
  if (process.stdout.isTTY) print(...plainLines(content));
  else process.stdout.write(content);
}
