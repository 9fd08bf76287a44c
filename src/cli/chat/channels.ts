import {
  LinkChannelDocument,
  ListChannelsDocument,
  UnlinkChannelDocument,
} from "../../protocol/generated/cli.js";
import { printJson } from "../print/json.js";
import { plain, print, printTable } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";

export async function listChannels(options: HubOptions): Promise<void> {
  const { ChatChannel } = await findHub(options).graph.request(ListChannelsDocument);
  const channels = ChatChannel.map(({ name, repos }) => ({
    name,
    repos: repos.map((repo) => `${repo.owner}/${repo.name}`),
  }));
  if (options.json) return printJson({ channels });
  if (channels.length === 0)
    return print("There are no channels yet. Make one with: sdm chat link OWNER/REPO CHANNEL");
  printTable(
    ["CHANNEL", "REPOSITORIES"],
    channels.map(({ name, repos }) => [`#${name}`, repos.join(", ")]),
  );
}

export async function link(
  way: "link" | "unlink",
  which: { repo: string; channel: string },
  options: HubOptions,
): Promise<void> {
  const document = way === "link" ? LinkChannelDocument : UnlinkChannelDocument;
  const { repo, channel } = (await findHub(options).graph.request(document, which)).link;
  if (options.json)
    return printJson({ repo: `${repo.owner}/${repo.name}`, channel: channel.name, linked: way === "link" });
  print(
    plain(
      `${repo.owner}/${repo.name} is ${way === "link" ? "now" : "no longer"} linked to #${channel.name}.`,
    ),
  );
}
