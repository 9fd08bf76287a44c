export const BOT_SCOPES = [
  "app_mentions:read",
  "commands",
  "chat:write",
  "files:write",
  // To find a channel by its name, and join it.
  "channels:read",
  "groups:read",
  "channels:join",
  // To see whether a message was posted just before a crash.
  "channels:history",
  "groups:history",
  // Direct messages.
  "im:history",
  "im:write",
  "users:read",
  "users:read.email",
];

/** What Slack's "Create an app from a manifest" takes. `name` is that of the bot and of its slash command. */
export const appManifest = (name: string): object => ({
  display_information: { name, description: "Follow pushes, approve deploys and run your team's commands." },
  features: {
    app_home: { home_tab_enabled: false, messages_tab_enabled: true, messages_tab_read_only_enabled: false },
    bot_user: { display_name: name, always_online: true },
    slash_commands: [
      { command: `/${name}`, description: "Run a command", usage_hint: "help", should_escape: false },
    ],
  },
  oauth_config: { scopes: { bot: BOT_SCOPES } },
  settings: {
    event_subscriptions: { bot_events: ["app_mention", "message.im", "member_joined_channel"] },
    interactivity: { is_enabled: true },
    socket_mode_enabled: true,
    org_deploy_enabled: false,
    token_rotation_enabled: false,
  },
});
