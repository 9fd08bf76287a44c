import { cut } from "../../chat/markup.js";
import type { FileFacts, MessageRow } from "../../chat/tables.js";
import { fromJson } from "../../store/columns.js";
import { ignoring } from "../api.js";
import type { Slack } from "../directory.js";
import { cutMarkup, sanitize } from "../block-kit/markup.js";
import { savePost, threadTsOf } from "./posts.js";

/** The file's id is stored before it is shared, so that another try can remove it and leave one copy. */
export async function uploadFile(
  { hub, api, directory }: Slack,
  message: MessageRow,
  file: FileFacts,
): Promise<void> {
  const { id, place, version } = message;
  const { store } = hub;
  const stored = await store.db
    .selectFrom("chatFile")
    .select("content")
    .where("id", "=", id)
    .executeTakeFirst();
  // Slack takes no empty file.
  const content = stored?.content || "\n";
  const comment = cutMarkup(sanitize(fromJson(message.body).text ?? ""), 3_000) || undefined;
  const thread = await threadTsOf(store.db, message.threadId ?? message.threadTs);
  await directory.within(api, place, async (channelId) => {
    const filename = cut(file.name, 200);
    const { file_id: fileId = "", upload_url: url = "" } = await api.files.getUploadURLExternal({
      filename,
      length: Buffer.byteLength(content),
    });
    await api.postTo(url, content, "application/octet-stream");
    await store.write((tx) => savePost(tx, id, { channelId, fileId }));
    await api.files.completeUploadExternal({
      files: [{ id: fileId, title: cut(file.title || filename, 200) }],
      initial_comment: comment,
      ...(thread ? { channel_id: channelId, thread_ts: thread } : { channel_id: channelId }),
    });
  });
  await store.write((tx) => savePost(tx, id, { version, problem: null }));
}

export async function deleteFile({ hub, api }: Slack, messageId: string, fileId: string): Promise<void> {
  await api.files.delete({ file: fileId }).catch(ignoring("file_not_found", "file_deleted"));
  await hub.store.write((tx) => savePost(tx, messageId, { fileId: null }));
}
