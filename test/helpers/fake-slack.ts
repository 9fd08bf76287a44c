import { afterEach, expect } from "@jest/globals";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import { BOT_SCOPES } from "../../src/hub/slack/manifest.js";
import { messageContent, modal } from "./block-kit.js";
import { eventually } from "./eventually.js";
import { loopbackServer } from "./loopback-server.js";

export const BOT = "UBOT";
const BOT_TOKEN = "xoxb-test-bot-token";
const APP_TOKEN = "xapp-test-app-token";
const TEAM = "T1";

type Args = Record<string, ReturnType<typeof JSON.parse>>;
export type FakeSlack = Awaited<ReturnType<typeof fakeSlack>>;
/** `lose` does the work and then answers with an error, as Slack may. */
type Fault = { error: string } | { retryAfter: number } | "lose";

class Refusal extends Error {}
const refuse = (error: string): never => {
  throw new Refusal(error);
};

const running = new Set<() => Promise<void>>();
afterEach(async () => {
  for (const close of running) await close();
  running.clear();
});

/** Slack's Web API and Socket Mode on loopback. A payload that breaks a limit fails the test. */
export async function fakeSlack() {
  const channels = [
    { id: "CDEV", name: "dev", is_member: true, is_private: false },
    { id: "COPS", name: "ops", is_member: false, is_private: false },
  ];
  const member = { team_id: TEAM, is_email_confirmed: true };
  const users = [
    { id: "UANA", name: "ana", ...member, profile: { email: "ana@example.com" } },
    { id: "UBEN", name: "ben", ...member, profile: { email: "ben@example.com" } },
  ];
  const messages: Args[] = [];
  /** What only one user was shown. */
  const whispers: Args[] = [];
  const views: Args[] = [];
  const files = new Map<string, Args>();
  const calls: { method: string; at: number }[] = [];
  const faults = new Map<string, Fault[]>();
  const violations: string[] = [];
  const triggers = new Map<string, number>();
  const acks = new Map<string, (payload: Args) => void>();
  const sockets: WebSocket[] = [];
  const state = { down: false, revoked: false, scopes: BOT_SCOPES };
  let serial = 0;
  const nextTs = () => `${Math.floor(Date.now() / 1000)}.${String(++serial).padStart(6, "0")}`;

  const isDirect = (id: string) => users.some((user) => `D${user.id}` === id);
  const channelOf = (id: string) =>
    isDirect(id)
      ? { id, is_im: true, is_member: true }
      : (channels.find((channel) => channel.id === id) ?? refuse("channel_not_found"));
  const joined = (id: string) => channelOf(id).is_member || refuse("not_in_channel");
  const userOf = (id: string) => users.find((user) => user.id === id) ?? refuse("user_not_found");
  const messageAt = ({ channel, ts }: Args) =>
    messages.find((message) => message.channel === channel && message.ts === ts) ??
    refuse("message_not_found");
  const checked = <T>(schema: { safeParse(given: unknown): { data?: T; error?: Error } }, given: unknown) => {
    const { data, error } = schema.safeParse(given);
    if (error) violations.push(error.message);
    return data ?? refuse("invalid_blocks");
  };
  /** One to a page, so that every listing has to follow the cursor. */
  const page = (field: string, all: unknown[], { cursor = 0 }: Args) => ({
    [field]: all.slice(+cursor, +cursor + 1),
    response_metadata: { next_cursor: +cursor + 1 < all.length ? String(+cursor + 1) : "" },
  });
  const history = (args: Args, thread?: string) => {
    joined(args.channel);
    const found = messages.filter(
      ({ channel, ts, thread_ts }) => channel === args.channel && thread_ts === thread && +ts > +args.oldest,
    );
    return {
      messages: found.map((one) => (args.include_all_metadata ? one : { ...one, metadata: undefined })),
    };
  };

  const methods: Record<string, (args: Args) => Args | void> = {
    "apps.connections.open": () => ({ url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}/` }),
    "auth.test": () => ({ team: "Acme", team_id: TEAM, user: "sdm", user_id: BOT }),
    "conversations.list": (args) => page("channels", channels, args),
    "conversations.info": ({ channel }) => ({ channel: channelOf(channel) }),
    "conversations.open": ({ users: id }) => ({ channel: { id: `D${userOf(id).id}` } }),
    "conversations.join": ({ channel }) => void (channelOf(channel).is_member = true),
    "conversations.history": (args) => history(args),
    "conversations.replies": (args) => history(args, args.ts),
    "users.info": ({ user }) => ({ user: userOf(user) }),
    "users.lookupByEmail": ({ email }) => ({
      user: users.find(({ profile }) => profile.email === email) ?? refuse("users_not_found"),
    }),
    "chat.postMessage"(args) {
      const { channel, thread_ts, metadata } = args;
      joined(channel);
      const ts = nextTs();
      messages.push({
        channel,
        ts,
        thread_ts,
        metadata,
        user: BOT,
        edits: 0,
        ...checked(messageContent, args),
      });
      return { channel, ts };
    },
    "chat.update"(args) {
      const message = messageAt(args);
      const content = checked(messageContent, { attachments: message.attachments, ...args });
      Object.assign(message, content, { edits: message.edits + 1 });
    },
    "chat.delete": (args) => void messages.splice(messages.indexOf(messageAt(args)), 1),
    "chat.postEphemeral"(args) {
      joined(args.channel);
      whispers.push({ channel: args.channel, user: args.user, ...checked(messageContent, args) });
    },
    "views.open"({ trigger_id, view }) {
      if (Date.now() > (triggers.get(trigger_id) ?? 0)) refuse("expired_trigger_id");
      triggers.delete(trigger_id);
      views.push({ id: `V${++serial}`, ...checked(modal, view) });
    },
    "files.getUploadURLExternal"({ filename, length }) {
      if (!filename || !(+length > 0)) refuse("invalid_arguments");
      const id = `F${++serial}`;
      files.set(id, { filename, length: +length });
      return { file_id: id, upload_url: `${http.url}/upload/${id}` };
    },
    "files.completeUploadExternal"({ files: [{ id, title }], channel_id, thread_ts, initial_comment }) {
      const file = files.get(id);
      joined(channel_id);
      if (!file || file.channel || Buffer.byteLength(file.content ?? "") !== file.length)
        refuse("file_not_found");
      Object.assign(file!, { title, channel: channel_id, thread_ts, initial_comment });
    },
    "files.delete": ({ file }) => void (files.delete(file) || refuse("file_not_found")),
  };

  function call(method: string, token: string | undefined, body: Buffer): Args | void {
    const expected = method === "apps.connections.open" ? APP_TOKEN : BOT_TOKEN;
    if (state.revoked || token !== `Bearer ${expected}`) refuse("invalid_auth");
    const args: Args = Object.fromEntries(new URLSearchParams(body.toString()));
    for (const field of ["blocks", "attachments", "metadata", "view", "files"])
      args[field] &&= JSON.parse(args[field]);
    for (const field in args) if (args[field] === undefined) delete args[field];
    return (methods[method] ?? refuse("unknown_method"))(args);
  }

  const http = await loopbackServer((request, body, response) => {
    const [, kind, name = "", user] = request.url!.split("/");
    const answer = (json: Args) =>
      response.setHeader("content-type", "application/json").end(JSON.stringify(json));
    if (state.down) return void response.writeHead(503).end();
    response.setHeader("x-oauth-scopes", state.scopes.join());
    calls.push({ method: name, at: Date.now() });
    const fault = faults.get(name)?.shift();
    if (typeof fault === "object" && "retryAfter" in fault)
      return void response.writeHead(429, { "retry-after": fault.retryAfter }).end();
    try {
      if (typeof fault === "object") refuse(fault.error);
      if (kind === "upload") files.get(name)!.content = body.toString();
      if (kind === "respond")
        whispers.push({ channel: name, user, ...checked(messageContent, JSON.parse(`${body}`)) });
      const result = kind === "api" ? call(name, request.headers.authorization, body) : undefined;
      answer(fault ? refuse("internal_error") : { ok: true, ...result });
    } catch (error) {
      if (!(error instanceof Refusal)) violations.push(String(error));
      answer({ ok: false, error: (error as Error).message });
    }
  });

  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  server.on("connection", (socket) => {
    sockets.push(socket);
    socket.on("close", () => sockets.splice(sockets.indexOf(socket), 1));
    socket.on("message", (data: Buffer) => {
      const { envelope_id, payload } = JSON.parse(data.toString());
      acks.get(envelope_id)?.(payload);
    });
    socket.send(JSON.stringify({ type: "hello" }));
  });
  running.add(async () => {
    for (const socket of server.clients) socket.terminate();
    server.close();
    await http.close();
    expect(violations).toEqual([]);
  });

  /** Sends an envelope, by default on the newest socket, and resolves with its acknowledgement's payload. */
  async function deliver(type: string, payload: Args, on?: WebSocket): Promise<Args> {
    const socket = on ?? (await eventually(() => sockets.at(-1) ?? refuse("No hub has connected.")));
    const envelope_id = randomUUID();
    socket.send(JSON.stringify({ type, envelope_id, payload }));
    const answer = await new Promise<Args>((resolve) => acks.set(envelope_id, resolve));
    if (answer.view) checked(modal, answer.view);
    return answer;
  }

  function interaction(user: string, channel: string) {
    const trigger_id = randomUUID();
    // Slack allows 3 seconds, but speed is not for a test to judge.
    triggers.set(trigger_id, Date.now() + 60_000);
    return { trigger_id, response_url: `${http.url}/respond/${channel}/${user}` };
  }

  const event = (inner: Args, id: string = randomUUID(), on?: WebSocket) =>
    deliver("events_api", { type: "event_callback", team_id: TEAM, event_id: id, event: inner }, on);
  const person = (id: string) => ({ id, username: userOf(id).name, team_id: TEAM });

  return {
    env: { SLACK_BOT_TOKEN: BOT_TOKEN, SLACK_APP_TOKEN: APP_TOKEN, SDM_SLACK_URL: `${http.url}/api` },
    ...{ channels, users, messages, whispers, views, files, calls, sockets, state, deliver, event, nextTs },
    fail: (method: string, ...next: Fault[]) => void faults.set(method, next),
    slash: (user: string, text: string, channel = "CDEV") =>
      deliver("slash_commands", {
        ...interaction(user, channel),
        command: "/sdm",
        text,
        team_id: TEAM,
        user_id: user,
        user_name: userOf(user).name,
        channel_id: channel,
        channel_name: channels.find(({ id }) => id === channel)?.name ?? "directmessage",
      }),
    /** Presses the button, or chooses from the menu, whose label starts so. */
    click(user: string, message: Args, label: string, choice?: string) {
      const control = controlsOf(message).find((one) => (one.text ?? one.placeholder).text.startsWith(label));
      if (!control) throw new Error(`No control "${label}" in ${JSON.stringify(message)}`);
      const offered = control.options ?? control.option_groups?.flatMap((group: Args) => group.options);
      const selected_option = offered?.find((option: Args) => option.text.text === choice);
      return deliver("interactive", {
        ...interaction(user, message.channel),
        type: "block_actions",
        team: { id: TEAM },
        user: person(user),
        channel: { id: message.channel, name: channels.find(({ id }) => id === message.channel)?.name },
        container: { type: "message", channel_id: message.channel, message_ts: message.ts ?? nextTs() },
        message: message.ts && message,
        actions: [{ ...control, selected_option, action_ts: nextTs() }],
      });
    },
    /** Fills a form in by its labels. Other fields keep what they show. */
    submit(user: string, view: Args, answers: Record<string, string | string[]>) {
      const inputs = view.blocks.filter((block: Args) => block.type === "input");
      const values = inputs.map(({ block_id, label, element }: Args) => {
        const answer = answers[label.text];
        const chosen =
          answer && element.options?.filter(({ text }: Args) => [answer].flat().includes(text.text));
        const state = {
          plain_text_input: { value: answer ?? element.initial_value ?? null },
          static_select: { selected_option: chosen?.[0] ?? element.initial_option ?? null },
          multi_static_select: { selected_options: chosen ?? element.initial_options ?? [] },
        }[element.type as string];
        return [block_id, { [element.action_id]: { type: element.type, ...state } }];
      });
      return deliver("interactive", {
        type: "view_submission",
        trigger_id: interaction(user, "").trigger_id,
        team: { id: TEAM },
        user: person(user),
        view: { ...view, state: { values: Object.fromEntries(values) } },
      });
    },
  };
}

const blocksOf = (message: Args): Args[] => [
  ...message.blocks,
  ...(message.attachments ?? []).flatMap((attachment: Args) => attachment.blocks),
];

export const controlsOf = (message: Args): Args[] =>
  blocksOf(message).flatMap((block) =>
    block.type === "actions"
      ? block.elements.map((element: Args) => ({ ...element, block_id: block.block_id }))
      : [],
  );

/** All that a message says, but for its controls. */
export const wordsOf = (message: Args): string =>
  blocksOf(message)
    .flatMap((block) => [
      block.text,
      ...(block.fields ?? []),
      ...(block.type === "context" ? block.elements : []),
    ])
    .flatMap((part) => part?.text ?? [])
    .join("\n") || message.text;
