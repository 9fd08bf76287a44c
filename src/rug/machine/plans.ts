import { escapeChat, invokeCommand, type SdmContext, SdmError, type SlackMessage } from "../../index.js";
import {
  handlers,
  type Instruction,
  type Message,
  Plan,
  type Reaction,
  type Respondable,
} from "../api/handlers.js";
import type { Archive } from "../archive/archive.js";
import type { LoadedRug } from "../archive/find-rugs.js";
import { valuesOf } from "../archive/parameters.js";
import { refusingOthers, unsupported } from "../model/members.js";

/** What a response handler is given. */
interface Response {
  status: number;
  msg?: string;
  body?: unknown;
}

const MAX_INSTRUCTIONS = 100;

const nameOf = ({ name }: Instruction): string =>
  typeof name === "string" ? name : [name.group, name.artifact, name.name].filter(Boolean).join(":");

/** Carries out what one command or event led to. Rejects at the first failure that has no `onError`. */
export class PlanRun {
  #instructions = 0;

  constructor(
    private readonly context: SdmContext,
    /** By URI. Only an extension's functions get them. */
    private readonly secrets: Record<string, string> = {},
    /** The values of mapped parameters by URI, for the commands that this one runs. */
    private readonly mapped: Record<string, unknown> = {},
  ) {}

  async command(archive: Archive, rug: LoadedRug, given: Record<string, unknown>): Promise<void> {
    const mapped = Object.entries(rug.declaration.mapped ?? {}).map(
      ([name, uri]) => [name, given[name] ?? this.mapped[uri]] as const,
    );
    const values = { ...Object.fromEntries(mapped), ...valuesOf(rug.parameters, given) };
    const context = refusingOthers("HandlerContext", { teamId: this.context.context.workspaceId });
    await this.follow(archive, archive.call(rug, values, [context]));
  }

  async follow(archive: Archive, reaction: unknown, response?: Response): Promise<void> {
    if (reaction === undefined || reaction === null) return;
    if (reaction instanceof Plan) {
      for (const message of reaction.messages) await this.#send(message);
      for (const respondable of reaction.instructions) await this.#attempt(archive, respondable);
    } else if ("body" in Object(reaction)) {
      await this.#send(reaction as Message);
    } else if ((reaction as Partial<Instruction>).kind === "respond") {
      await this.#respond(archive, reaction as Instruction, response);
    } else {
      throw new SdmError("failed", "A handler must return a CommandPlan or an EventPlan.");
    }
  }

  async #attempt(archive: Archive, { instruction, onSuccess, onError }: Respondable): Promise<void> {
    if (++this.#instructions > MAX_INSTRUCTIONS) {
      throw new SdmError("too-large", `One command or event may lead to ${MAX_INSTRUCTIONS} instructions.`);
    }
    const [reaction, response] = await this.#carryOut(archive, instruction).then(
      (body): [Reaction | undefined, Response] => [onSuccess, { status: handlers.Status.success, body }],
      (error: Error): [Reaction, Response] => {
        if (!onError) throw error;
        return [onError, { status: handlers.Status.failure, msg: error.message, body: error.message }];
      },
    );
    await this.follow(archive, reaction, response);
  }

  async #carryOut(archive: Archive, instruction: Instruction): Promise<unknown> {
    const { kind, parameters = {}, project } = instruction;
    const name = nameOf(instruction);
    if (kind === "command") return this.command(...archive.find("command-handler", name), parameters);
    if (kind === "execute") {
      const { functions } = archive.extensions;
      if (!Object.hasOwn(functions, name))
        throw unsupported(`The function ${name}`, "Add an extension that supplies it.");
      return functions[name]?.(parameters, this.secrets);
    }
    if (kind !== "edit" && kind !== "generate") throw unsupported(`The instruction "${kind}"`);
    const [, rug] = archive.find(kind === "edit" ? "editor" : "generator", name);
    const { code, message } = await invokeCommand(
      rug.name,
      { ...valuesOf(rug.parameters, parameters), ...this.#targetOf(kind, project) },
      this.context,
    );
    if (code !== 0) throw new SdmError("failed", message ?? `${name} failed.`);
    return message;
  }

  /** `project` is `owner/name`, or a name beside the repository that the handler's mapped parameters give. */
  #targetOf(kind: "edit" | "generate", project: unknown): Record<string, unknown> {
    const [repo, owner = this.mapped[handlers.MappedParameters.GITHUB_REPO_OWNER]] = String(project)
      .split("/")
      .reverse();
    if (typeof project !== "string" || !owner) {
      throw new SdmError(
        "failed",
        `An instruction to ${kind} must name its repository: project: "owner/name".`,
      );
    }
    const prefix = kind === "edit" ? "targets" : "target";
    return { [`${prefix}.owner`]: owner, [`${prefix}.repo`]: repo };
  }

  async #respond(archive: Archive, instruction: Instruction, response: Response | undefined): Promise<void> {
    const [owner, rug] = archive.find("response-handler", nameOf(instruction));
    const body: unknown =
      rug.declaration.parsesJson && typeof response?.body === "string"
        ? JSON.parse(response.body)
        : response?.body;
    const values = valuesOf(rug.parameters, instruction.parameters ?? {});
    await this.follow(owner, owner.call(rug, values, [{ ...response, body }]));
  }

  async #send(message: Message): Promise<void> {
    const { messageClient } = this.context.context;
    const isRich = message.contentType === handlers.MessageMimeTypes.SLACK_JSON;
    const body = isRich ? (JSON.parse(message.body) as SlackMessage) : escapeChat(String(message.body));
    if (message.kind !== "directed") return messageClient.respond(body);
    const { channelNames, usernames } = message;
    return messageClient.send(body, [
      ...channelNames.map((channel) => ({ channel })),
      ...usernames.map((user) => ({ user })),
    ]);
  }
}
