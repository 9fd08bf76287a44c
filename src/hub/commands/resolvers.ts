import { mayRun, roleNeededBy } from "../../protocol/chat/commands.js";
import { SdmError } from "../../support/errors.js";
import { parsePlace } from "../chat/names.js";
import { placeForKey, readableBy } from "../chat/readable.js";
import { pageOf } from "../graphql/entity.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { CHARACTERS_PER_VALUE } from "../graphql/limits.js";
import type { Hub } from "../hub.js";
import { fromJson } from "../store/columns.js";
import { allCommands } from "./built-in.js";
import { fullNameOf } from "./catalog.js";
import { dataOf, followRun, messagesOf } from "./follow.js";
import { answerCommand, cancelCommand, pressAction, startCommand } from "./invoke.js";
import { keyRequester, keyRequesterId, roleOfKey } from "./requester.js";

const FOLLOW_MS = 20_000;

export function commandResolvers(hub: Hub, stopping: AbortSignal): Resolvers {
  const { db } = hub.store;
  return {
    Query: {
      Command: async (_root, _args, { caller }) =>
        (await allCommands(db)).map((listed) => {
          const { command, machine, available } = listed;
          return {
            name: command.name,
            machine,
            fullName: fullNameOf(listed),
            description: command.description,
            kind: command.kind ?? "command",
            intents: command.intent,
            intentPatterns: command.intent_patterns?.map(({ source }) => source) ?? [],
            role: roleNeededBy(command),
            allowed: mayRun(roleOfKey(caller), command),
            available,
            autoSubmit: command.auto_submit ?? false,
            parameters: command.parameters,
            mappedParameters: command.mapped_parameters.map(({ name }) => name),
          };
        }),
      CommandRun(_root, args, { caller }) {
        const { first, offset } = pageOf(args);
        const match = {
          id: args.id ?? undefined,
          place: args.place ? parsePlace(args.place) : undefined,
          requesterId: caller.role === "admin" ? undefined : keyRequesterId(caller),
        };
        const runs = db.selectFrom("commandRun").selectAll().orderBy("id", "desc");
        return runs
          .where((where) => where.and(match))
          .$if(Boolean(args.before), (query) => query.where("id", "<", args.before ?? ""))
          .limit(first)
          .offset(offset)
          .execute();
      },
      followCommandRun(_root, { id, after }, { caller }) {
        const giveUpAt = Date.now() + FOLLOW_MS;
        return followRun(hub, {
          caller,
          id,
          until: (run) => run.version > after || Date.now() > giveUpAt,
          signal: stopping,
        });
      },
    },
    Mutation: {
      async runCommand(_root, { name, text, parameters, channel, via }, { caller }) {
        if (!name === !text) throw new SdmError("invalid", "Give a command's `name`, or its `text`.");
        return startCommand(hub, {
          requester: await keyRequester(db, caller, via ?? undefined),
          command: name ? { name } : { text: text ?? "" },
          parameters,
          place: await placeForKey(db, caller, channel),
        });
      },
      answerCommand: async (_root, { id, parameters }, { caller }) =>
        answerCommand(hub, await keyRequester(db, caller), id, parameters),
      async pressAction(_root, { via, ...press }, { caller }) {
        const message = db.selectFrom("chatMessage").select("id").where("id", "=", press.messageId);
        if (!(await message.where(await readableBy(db, caller)).executeTakeFirst()))
          throw new SdmError("not-found", `There is no message "${press.messageId}" that you may read.`);
        return pressAction(hub, await keyRequester(db, caller, via ?? undefined), press);
      },
      cancelCommand: async (_root, { id }, { caller }) =>
        cancelCommand(hub, await keyRequester(db, caller), id),
    },
    CommandRun: {
      caller: (run) => fromJson(run.requester).name,
      isOwn: (run, _args, { caller }) => run.requesterId === keyRequesterId(caller),
      questions: (run) => fromJson(run.questions),
      problems: (run) => fromJson(run.problems),
      data(run, _args, context) {
        context.spend((run.data?.length ?? 0) / CHARACTERS_PER_VALUE);
        return dataOf(run);
      },
      messages: (run, _args, { caller }) => messagesOf(db, caller, run),
    },
  };
}
