import type { Context } from "../graphql/context.js";
import { batched, Entity } from "../graphql/entity.js";
import { filterOf, passes } from "../graphql/filters.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { repos } from "../repos/entities.js";
import type { AccountRow } from "../repos/tables.js";
import { createChannel, linkChannel, reposLinkedTo, unlinkChannel } from "./channels.js";
import type { ChannelRow, ChatTeam, ChatUserRow } from "./tables.js";
import { removeChatUser, setChatUser } from "./users.js";

const channels = new Entity("chatChannel", { order: ["id", "asc"], aliases: { name: "id" } });
const links = new Entity("channelLink", { order: ["channel", "asc"] });
const users = new Entity("chatUser", { order: ["screenName", "asc"] });

const teamOf = (_row: unknown, _args: unknown, { hub }: Context): ChatTeam => ({
  id: hub.workspace,
  name: hub.workspace,
});

/** An event may name a channel that has been renamed since. */
const channelIn = async (row: { channel: string }, _args: unknown, context: Context): Promise<ChannelRow> =>
  (await channels.find(context, row.channel)) ?? { id: row.channel, channelId: null, isPrivate: 0 };

function userWith(
  context: Context,
  column: "login" | "email",
  value: string | null,
): Promise<ChatUserRow | undefined> | undefined {
  if (value === null) return undefined;
  return batched(context, `chatUser:${column}`, async (values) => {
    const found = await context.hub.store.db
      .selectFrom("chatUser")
      .selectAll()
      .where(({ eb, fn }) => eb(fn("lower", [column]), "in", values))
      .execute();
    return values.map((wanted) => found.find((user) => user[column]?.toLowerCase() === wanted));
  }).load(value.toLowerCase());
}

async function chatIdOf(
  { id, login, email }: AccountRow,
  _args: unknown,
  context: Context,
): Promise<ChatUserRow | null> {
  const known = (await userWith(context, "login", login)) ?? (await userWith(context, "email", email));
  const screenName = (login ?? email)?.toLowerCase();
  return known ?? (screenName ? { id, screenName, userId: null, login, email, role: "anyone" } : null);
}

export const chatResolvers: Resolvers = {
  Query: {
    ChatTeam: (root, args, context) =>
      [teamOf(root, args, context)].filter((team) => passes(team, filterOf(args))),
    ChatChannel: channels.list,
    ChatId: users.list,
  },
  Mutation: {
    createChannel: (_root, { name }, { hub, caller }) =>
      hub.store.write((tx) => createChannel(tx, caller, name)),
    linkChannel: (_root, link, { hub, caller }) => hub.store.write((tx) => linkChannel(tx, caller, link)),
    unlinkChannel: (_root, link, { hub, caller }) => hub.store.write((tx) => unlinkChannel(tx, caller, link)),
    setChatUser: (_root, change, { hub, caller }) => hub.store.write((tx) => setChatUser(tx, caller, change)),
    removeChatUser: (_root, { screenName }, { hub, caller }) =>
      hub.store.write((tx) => removeChatUser(tx, caller, screenName)),
  },
  Repo: {
    async channels(repo, args, context) {
      const linked = await links.having(context, { repoId: repo.id });
      const wanted = linked.filter(({ channel }) => passes({ name: channel }, filterOf(args)));
      return Promise.all(wanted.map((link) => channelIn(link, args, context)));
    },
  },
  Org: { chatTeam: teamOf },
  Person: { chatId: chatIdOf },
  ChatTeam: { channels: channels.list, members: users.list },
  ChatChannel: {
    name: ({ id }) => id,
    channelId: ({ id, channelId }) => channelId ?? id,
    team: teamOf,
    repos: ({ id }, _args, { hub }) => reposLinkedTo(hub.store.db, id),
  },
  ChannelLink: { channel: channelIn, repo: (link, _args, context) => repos.get(context, link.repoId) },
  UserJoinedChannel: { channel: channelIn },
  ChatId: {
    chatTeam: teamOf,
    async person({ login, email }, _args, { hub }) {
      const [column, value] = login === null ? (["email", email] as const) : (["login", login] as const);
      if (value === null) return null;
      const account = await hub.store.db
        .selectFrom("account")
        .selectAll()
        .where(({ eb, fn }) => eb(fn("lower", [column]), "=", value.toLowerCase()))
        .executeTakeFirst();
      return account ?? null;
    },
  },
};
