import { mayRun, registeredCommand, type RegisteredCommand } from "../../protocol/chat/commands.js";
import type { ParameterSpec } from "../../protocol/chat/parameters.js";
import { SdmError } from "../../support/errors.js";
import { linkChannel, unlinkChannel } from "../chat/channels.js";
import { channelOf } from "../chat/names.js";
import type { Place } from "../chat/tables.js";
import type { Hub } from "../hub.js";
import { slugOf, oneRepoNamed } from "../repos/names.js";
import type { Db } from "../store/store.js";
import { machineCommands, type Listed } from "./catalog.js";
import { actOnGoal, approveForkAt } from "./goal-commands.js";
import { asCaller } from "./requester.js";
import type { Requester } from "./tables.js";

export interface BuiltInCall {
  hub: Hub;
  requester: Requester;
  place: Place;
  values: Partial<Record<string, string>>;
}

/** Plain text that ends the run, or a question. */
export type BuiltInAnswer = string | ParameterSpec;

interface BuiltIn {
  command: RegisteredCommand;
  run(call: BuiltInCall): Promise<BuiltInAnswer>;
}

const optional = (name: string, description: string): ParameterSpec => ({
  name,
  description,
  required: false,
});

const goalCommand = (name: "approve" | "retry" | "cancel", description: string): BuiltIn => ({
  command: registeredCommand.parse({
    name,
    description,
    intent: [name],
    intent_patterns: [{ source: `^${name}\\s+(?<goal>\\S+)$`, flags: "i" }],
    parameters: [
      optional("goal", "The goal's name or id"),
      optional("repo", "OWNER/NAME. By default, the channel's repositories"),
      {
        ...optional("sha", "The commit"),
        pattern: "^[0-9a-fA-F]{4,64}$",
        valid_input: "the start of a commit id",
      },
    ],
  }),
  run: (call) => actOnGoal(name, call),
});

const linkCommand = (name: "link" | "unlink", description: string): BuiltIn => ({
  command: registeredCommand.parse({
    name,
    description,
    intent: [name, `${name} repo`],
    intent_patterns: [{ source: `^${name}\\s+(?:repo\\s+)?(?<repo>\\S+)$`, flags: "i" }],
    parameters: [{ name: "repo", description: "The repository, as OWNER/NAME" }],
  }),
  async run({ hub, requester, place, values: { repo = "" } }) {
    const channel = channelOf(place);
    if (channel === undefined)
      throw new SdmError("invalid", `Say this in the channel that you want to ${name}.`);
    const change = name === "link" ? linkChannel : unlinkChannel;
    await hub.store.write((tx) => change(tx, asCaller(requester), { channel, repo }));
    const slug = slugOf(await oneRepoNamed(hub.store.db, repo));
    return `${slug} is ${name === "link" ? "now" : "no longer"} linked to ${place}.`;
  },
});

async function help({ hub, requester }: BuiltInCall): Promise<string> {
  const all = await allCommands(hub.store.db);
  const allowed = all.filter(({ command }) => mayRun(requester.role, command));
  const lines = allowed.map(({ command: { name, intent, parameters, description } }) => {
    const values = parameters.filter((spec) => spec.required && spec.default_value === undefined);
    const usage = [intent[0] ?? name, ...values.map((spec) => `${spec.name}=…`)].join(" ");
    return `• ${usage}${description ? `: ${description}` : ""}`;
  });
  const hidden = all.length - allowed.length;
  return [...lines, ...(hidden > 0 ? [`${hidden} more need a role that you do not have.`] : [])].join("\n");
}

export const builtIns: readonly BuiltIn[] = [
  {
    command: registeredCommand.parse({
      name: "help",
      description: "List the commands that you may run",
      intent: ["help"],
      role: "anyone",
    }),
    run: help,
  },
  linkCommand("link", "Link a repository to this channel"),
  linkCommand("unlink", "Unlink a repository from this channel"),
  goalCommand("approve", "Approve a goal that waits for it"),
  {
    command: registeredCommand.parse({
      name: "approve-fork",
      description: "Let a commit from a fork run",
      intent: ["approve fork"],
      intent_patterns: [{ source: "^approve[ -]fork\\s+(?<sha>\\S+)$", flags: "i" }],
      parameters: [
        {
          name: "sha",
          description: "The commit that you have read",
          // Its author can make a second commit whose id starts like the one that was read.
          pattern: "^[0-9a-fA-F]{40,64}$",
          valid_input: "the commit's full id",
        },
        optional("repo", "OWNER/NAME. By default, the channel's repositories"),
      ],
    }),
    run: approveForkAt,
  },
  goalCommand("retry", "Run a goal again"),
  goalCommand("cancel", "Cancel a goal"),
];

export async function allCommands(db: Db): Promise<Listed[]> {
  const own = builtIns.map(({ command }) => ({ machine: null, command, available: true }));
  return [...own, ...(await machineCommands(db))];
}
