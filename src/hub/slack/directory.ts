import { recordChannel } from "../chat/channels.js";
import { channelOf } from "../chat/names.js";
import type { ChatUserRow, Place } from "../chat/tables.js";
import { recordChatUser } from "../chat/users.js";
import type { Hub } from "../hub.js";
import type { Store } from "../store/store.js";
import { ignoring, Refused, type SlackApi } from "./api.js";
import { ChannelListing } from "./listing.js";

/** What one piece of work with Slack needs. */
export interface Slack {
  hub: Hub;
  api: SlackApi;
  directory: Directory;
}

const GONE = ["channel_not_found", "is_archived"];

/** Translates between Slack's ids and our places and chat users. */
export class Directory {
  private readonly listing = new ChannelListing();
  private identity: { userId?: string; teamId?: string } | undefined;

  constructor(private readonly store: Store) {}

  async bot(api: SlackApi): Promise<{ userId?: string; teamId?: string }> {
    if (this.identity) return this.identity;
    const { user_id: userId, team_id: teamId } = await api.auth.test();
    return (this.identity = { userId, teamId });
  }

  async userWith(api: SlackApi, userId: string): Promise<ChatUserRow> {
    const users = this.store.db.selectFrom("chatUser").selectAll();
    const known = await users.where("userId", "=", userId).executeTakeFirst();
    if (known) return known;
    const [{ user }, { teamId }] = await Promise.all([api.users.info({ user: userId }), this.bot(api)]);
    // An address can bring a role. Another organisation can give its members any address it likes.
    const isOutsider = user?.team_id !== teamId;
    const email = !isOutsider && user?.is_email_confirmed === true ? user.profile?.email : undefined;
    const facts = { userId, screenName: user?.name ?? userId, email, isOutsider };
    return this.store.write((tx) => recordChatUser(tx, facts));
  }

  /** Undefined for direct messages, and for a channel that the bot cannot see. */
  async placeOf(
    api: SlackApi,
    channelId: string,
    { afresh }: { afresh: boolean },
  ): Promise<Place | undefined> {
    if (channelId.startsWith("D")) return undefined;
    const channels = this.store.db.selectFrom("chatChannel").select("id");
    const known = afresh ? undefined : await channels.where("channelId", "=", channelId).executeTakeFirst();
    if (known) return `#${known.id}`;
    const { channel } = (await api.conversations.info({ channel: channelId }).catch(ignoring(...GONE))) ?? {};
    if (!channel?.name || channel.is_mpim || channel.is_archived) return undefined;
    const facts = { channelId, name: channel.name, isPrivate: channel.is_private };
    return this.store.write((tx) => recordChannel(tx, facts));
  }

  /** Does `work` in the place's conversation, which the bot joins if it has to. */
  async within<T>(api: SlackApi, place: Place, work: (channelId: string) => Promise<T>): Promise<T> {
    const name = channelOf(place);
    const channelId = await (name === undefined
      ? this.directChannel(api, place.slice(1))
      : this.channelNamed(api, name));
    try {
      return await work(channelId);
    } catch (error) {
      if (!(error instanceof Refused) || name === undefined) throw error;
      if (GONE.includes(error.reason)) await this.forget(name);
      if (error.reason !== "not_in_channel") throw error;
      await api.conversations.join({ channel: channelId });
      return work(channelId);
    }
  }

  private async channelNamed(api: SlackApi, name: string): Promise<string> {
    const channels = this.store.db.selectFrom("chatChannel").select("channelId");
    const known = await channels.where("id", "=", name).executeTakeFirst();
    if (known?.channelId) return known.channelId;
    const listed = await this.listing.idOf(api, name);
    if (listed && (await this.placeOf(api, listed, { afresh: true })) === `#${name}`) return listed;
    this.listing.forget(name);
    throw new Refused(
      "There is no such channel, or it is private and the bot was not invited.",
      "no_channel",
    );
  }

  /** Another channel may take its name. */
  private async forget(name: string): Promise<void> {
    this.listing.forget(name);
    await this.store.write(({ db }) =>
      db.updateTable("chatChannel").set({ channelId: null }).where("id", "=", name).execute(),
    );
  }

  /** Never by a name in Slack, which whoever wants to read along could take. */
  private async directChannel(api: SlackApi, screenName: string): Promise<string> {
    const users = this.store.db.selectFrom("chatUser").selectAll();
    const known = await users.where("screenName", "=", screenName).executeTakeFirst();
    const email = known ? known.email : screenName.includes("@") ? screenName : null;
    let userId = known?.userId ?? undefined;
    if (!userId && email)
      userId = (await api.users.lookupByEmail({ email }).catch(ignoring("users_not_found")))?.user?.id;
    const opened = userId ? await api.conversations.open({ users: userId }) : undefined;
    if (opened?.channel?.id) return opened.channel.id;
    throw new Refused(
      `The hub does not know who that is in Slack: sdm chat user set ${screenName} --email ADDRESS`,
      "no_user",
    );
  }
}
