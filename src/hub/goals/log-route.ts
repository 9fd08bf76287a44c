import type { FastifyInstance } from "fastify";
import { Readable } from "node:stream";
import * as z from "zod";
import { hasEnded } from "../../protocol/goals/goal-states.js";
import { SdmError } from "../../support/errors.js";
import { parseInput } from "../http/answers.js";
import type { Hub } from "../hub.js";
import { Topic } from "../topics.js";
import { watchTopic } from "../watch-topic.js";
import type { Authenticate } from "../web/authenticate.js";
import { EXPIRED_LOG, readLog } from "./logs.js";
import type { AttemptRow } from "./tables.js";

const SWEEP_MS = 2_000;

const count = z.coerce.number().int().min(0).optional();
const logQuery = z.strictObject({
  attempt: count,
  offset: count,
  /** Start this many bytes before the end. */
  tail: count,
  limit: count,
  follow: z.stringbool().optional(),
});

type LogQuery = z.infer<typeof logQuery>;

/** `GET /goals/:id/log`: the bytes of one attempt's log, the latest attempt's by default. */
export function logRoute(app: FastifyInstance, hub: Hub, authenticate: Authenticate): void {
  const { db } = hub.store;

  const look = async (
    goalId: string,
    number: number | undefined,
  ): Promise<{ attempt?: AttemptRow; mayGrow: boolean }> => {
    const goal = await db.selectFrom("goal").select("state").where("id", "=", goalId).executeTakeFirst();
    if (!goal) throw new SdmError("not-found", `There is no goal with the id "${goalId}".`);
    const attempt = await db
      .selectFrom("attempt")
      .selectAll()
      .where((where) => where.and({ goalId, number }))
      .orderBy("number", "desc")
      .executeTakeFirst();
    if (attempt?.logExpired) attempt.logBytes = EXPIRED_LOG.length;
    return { attempt, mayGrow: attempt ? attempt.endedAt === null : !hasEnded(goal.state) };
  };

  async function* stream(
    goalId: string,
    query: LogQuery,
    stillWanted: () => Promise<boolean>,
  ): AsyncGenerator<Buffer> {
    using changes = watchTopic(hub.store, Topic.goal(goalId), SWEEP_MS);
    let { attempt: number, offset: position, limit = Infinity } = query;
    do {
      const changed = changes.next();
      const { attempt, mayGrow } = await look(goalId, number);
      if (attempt) {
        number = attempt.number;
        position ??= Math.max(0, attempt.logBytes - (query.tail ?? Infinity));
        const end = Math.min(attempt.logBytes, position + limit);
        const pieces = attempt.logExpired
          ? [EXPIRED_LOG.subarray(position, end)]
          : readLog(hub, attempt.id, position, end);
        for await (const bytes of pieces) {
          position += bytes.length;
          limit -= bytes.length;
          yield bytes;
        }
      }
      if (!query.follow || !mayGrow || limit === 0) return;
      await changed;
    } while (await stillWanted());
  }

  app.get<{ Params: { id: string } }>("/goals/:id/log", async (request, reply) => {
    const { params, query } = request;
    const wanted = parseInput(logQuery, query, "The query string");
    const { attempt, mayGrow } = await look(params.id, wanted.attempt);
    if (!attempt && wanted.attempt !== undefined && !(wanted.follow && mayGrow)) {
      throw new SdmError("not-found", `That goal has no attempt ${wanted.attempt}.`);
    }
    // Checking the key each round ends the stream when it is revoked.
    const stillWanted = async (): Promise<boolean> =>
      !reply.raw.destroyed && Boolean(await authenticate(request));
    return reply
      .headers({
        "content-type": "text/plain; charset=utf-8",
        "x-content-type-options": "nosniff",
        "cache-control": "no-store",
        "x-accel-buffering": "no",
        "x-log-bytes": attempt?.logBytes ?? 0,
      })
      .send(Readable.from(stream(params.id, wanted, stillWanted), { objectMode: false }));
  });
}
