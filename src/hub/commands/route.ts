import type { FastifyInstance } from "fastify";
import * as z from "zod";
import { SdmError } from "../../support/errors.js";
import { placeForKey } from "../chat/readable.js";
import type { MessageRow } from "../chat/tables.js";
import { actionsOf, textOf } from "../chat/views.js";
import { parseInput } from "../http/answers.js";
import type { Hub } from "../hub.js";
import { fromJson } from "../store/columns.js";
import type { Db } from "../store/store.js";
import { dataOf, followRun, messagesOf } from "./follow.js";
import { cancelCommand, startCommand } from "./invoke.js";
import { keyRequester } from "./requester.js";
import type { RunRow } from "./tables.js";

const MAX_BODY_BYTES = 2 * 1024 * 1024;

const requestBody = z.strictObject({ parameters: z.unknown().optional(), channel: z.string().optional() });

/** Answers when the command has ended. It goes on if the caller hangs up. */
export function commandRoute(app: FastifyInstance, hub: Hub, stopping: AbortSignal): void {
  const { db } = hub.store;
  app.post<{ Params: { "*": string } }>(
    "/commands/*",
    { bodyLimit: MAX_BODY_BYTES },
    async (request, reply) => {
      const { caller } = request;
      const { parameters, channel } = parseInput(requestBody, request.body ?? {}, "The request's body");
      const requester = await keyRequester(db, caller);
      const place = await placeForKey(db, caller, channel);
      const { id } = await startCommand(hub, {
        requester,
        command: { name: request.params["*"] },
        parameters,
        place,
      });
      const until = ({ state, endedAt }: RunRow): boolean => state === "asking" || endedAt !== null;
      const run = await followRun(hub, { caller, id, until, signal: stopping });
      if (!until(run)) throw new SdmError("unavailable", `The hub is stopping. The run ${id} goes on.`);

      if (run.state === "asking") {
        await cancelCommand(hub, requester, id);
        const questions = fromJson(run.questions);
        const problems = fromJson(run.problems).map((problem) => problem.message);
        const what = problems.join(" ") || `It asks for ${questions.map(({ name }) => name).join(", ")}.`;
        return reply
          .code(400)
          .send({ code: "invalid", message: `Cannot run ${run.command}. ${what}`, questions });
      }
      const shown = (await messagesOf(db, caller, run)).filter(({ removed }) => !removed);
      const messages = await Promise.all(shown.map((message) => describe(db, message)));
      return { code: run.code, messages, message: run.message ?? undefined, data: dataOf(run), id };
    },
  );
}

async function describe(db: Db, message: MessageRow): Promise<object> {
  const { id, place, body, file } = message;
  const stored =
    file && (await db.selectFrom("chatFile").select("content").where("id", "=", id).executeTakeFirst());
  return {
    id,
    place,
    text: textOf(message),
    body: fromJson(body),
    actions: actionsOf(message).map(({ id, text, command, options }) => ({ id, text, command, options })),
    file: file ? { ...fromJson(file), ...stored } : undefined,
  };
}
