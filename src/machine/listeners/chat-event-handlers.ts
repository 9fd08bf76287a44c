import { onEvent, type EventHandler } from "../../client/event-handler.js";
import { HearChannelLinkDocument, HearUserJoiningChannelDocument } from "../../protocol/generated/machine.js";
import { sdmContext } from "../context/context.js";
import type { Runtime } from "../runtime.js";
import { repoOf } from "../triggers/trigger.js";
import { inRepo, notifyAll } from "./notify.js";
import { atDefaultBranch } from "./repo-event-handlers.js";

/** The subscriptions behind listeners to channels, for those that the machine has. */
export function chatEventHandlers(runtime: Runtime): EventHandler[] {
  const { channelLink, userJoiningChannel } = runtime.machine.listeners;
  return [
    ...(channelLink.length > 0 ? [onChannelLink(runtime)] : []),
    ...(userJoiningChannel.length > 0 ? [onUserJoiningChannel(runtime)] : []),
  ];
}

const onChannelLink = (runtime: Runtime): EventHandler =>
  onEvent(HearChannelLinkDocument, {}, async ({ data, correlationId }) => {
    for (const { channel, repo } of data.ChannelLink) {
      const invocation = await atDefaultBranch(runtime, correlationId, repoOf(repo));
      const occasion = inRepo("ChannelLink", invocation.repo, ` in #${channel.name}`);
      await notifyAll(runtime, occasion, runtime.machine.listeners.channelLink, {
        ...invocation,
        newlyLinkedChannelName: channel.name,
        addressNewlyLinkedChannel: (message, options) =>
          invocation.context.messageClient.addressChannels(message, channel.name, options),
      });
    }
  });

const onUserJoiningChannel = (runtime: Runtime): EventHandler =>
  onEvent(HearUserJoiningChannelDocument, {}, async ({ data, correlationId }) => {
    for (const { user, channel } of data.UserJoinedChannel) {
      const base = sdmContext(runtime, correlationId);
      const occasion = { kind: "UserJoiningChannel", subject: `@${user.screenName} in #${channel.name}` };
      await notifyAll(runtime, occasion, runtime.machine.listeners.userJoiningChannel, {
        ...base,
        addressChannels: (message, options) =>
          base.context.messageClient.addressChannels(message, channel.name, options),
        joinEvent: { user, channel: { name: channel.name } },
        repos: channel.repos.map(({ owner, name, url }) => ({ owner, repo: name, url: url ?? undefined })),
      });
    }
  });
