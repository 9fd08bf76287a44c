import type { SlackApi } from "./api.js";

/** A name that was missing is looked for again after this long. */
const FRESH_MS = 60_000;
const MAX_CHANNELS = 200_000;

/**
 * Channels' ids by name, which Slack gives only by listing them all. A listing that a rate limit interrupts
 * goes on where it stopped, or a large workspace would never be read to its end.
 */
export class ChannelListing {
  private ids = new Map<string, string>();
  private cursor: string | undefined;
  private endedAt: number | undefined;
  private reading: Promise<void> | undefined;

  async idOf(api: SlackApi, name: string): Promise<string | undefined> {
    if (!this.ids.has(name) && this.endedAt !== undefined && Date.now() - this.endedAt > FRESH_MS) {
      this.ids = new Map();
      this.cursor = this.endedAt = undefined;
    }
    while (!this.ids.has(name) && this.endedAt === undefined) {
      await (this.reading ??= this.readPage(api).finally(() => (this.reading = undefined)));
    }
    return this.ids.get(name);
  }

  forget(name: string): void {
    this.ids.delete(name);
  }

  private async readPage(api: SlackApi): Promise<void> {
    const types = "public_channel,private_channel";
    const page = await api.conversations.list({
      types,
      exclude_archived: true,
      limit: 999,
      cursor: this.cursor,
    });
    for (const { id, name } of page.channels ?? []) if (id && name) this.ids.set(name, id);
    this.cursor = page.response_metadata?.next_cursor;
    if (!this.cursor || this.ids.size > MAX_CHANNELS) this.endedAt = Date.now();
  }
}
