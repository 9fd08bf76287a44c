import type { FastifyInstance, FastifyRequest } from "fastify";
import * as z from "zod";
import { SdmError } from "../../support/errors.js";
import { PART_SIZE } from "../blobs/blob-store.js";
import { runningAttempt, type RunningAttempt } from "../goals/running-attempt.js";
import { parseInput } from "../http/answers.js";
import type { Db } from "../store/store.js";
import type { Archives, FoundArchive } from "./archives.js";
import { cacheScopes, findCache } from "./caches.js";
import { sendArchive } from "./download-route.js";
import { inputsFor, removeOutput } from "./set-outputs.js";
import type { ArchiveRow } from "./tables.js";
import { ARCHIVES_LOCK, markUsed } from "./upkeep.js";
import { beginUpload, finishUpload, putPart } from "./uploads.js";

const name = z.string().min(1).max(250);
const count = z.coerce.number().int().min(0);
const archiveName = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("output"), name }),
  z.strictObject({ kind: z.literal("cache"), name, key: name, older: z.boolean().optional() }),
]);
const part = z.object({ id: name, number: count, size: count.min(1).max(PART_SIZE) });

type WithId = { Params: { id: string } };

/** The routes by which a running goal moves its files. Its token alone decides what it can reach. */
export function attemptRoutes(server: FastifyInstance, archives: Archives): void {
  const { store } = archives.hub;
  const attempts = new WeakMap<FastifyRequest, RunningAttempt>();
  const attemptOf = (request: FastifyRequest): RunningAttempt => attempts.get(request)!;
  const route = {
    config: { open: true },
    // Before the body is read.
    async onRequest(request: FastifyRequest): Promise<void> {
      attempts.set(request, await runningAttempt(store.db, request.headers.authorization));
    },
  };

  // A plugin, so that only these routes take raw bytes.
  void server.register(async (app) => {
    app.addContentTypeParser("application/octet-stream", (_request, _body, done) => done(null));

    app.post("/attempt/archives", route, async (request) => {
      const wanted = parseInput(archiveName, request.body, "The body");
      return { id: await beginUpload(archives, attemptOf(request), wanted), partSize: PART_SIZE };
    });

    app.put<WithId>("/attempt/archives/:id/parts/:number", route, async (request) => {
      const { params, headers, raw, body } = request;
      const given = parseInput(part, { ...params, size: headers["content-length"] }, "The part");
      if (body !== undefined) throw new SdmError("invalid", "Send a part as application/octet-stream.");
      const bytes = raw.iterator({ destroyOnReturn: false });
      await putPart(archives, attemptOf(request), { ...given, bytes }).catch((error: unknown) => {
        // Reading the rest lets the sender hear why.
        raw.resume();
        throw raw.readableAborted ? new SdmError("invalid", "The part was cut short.") : error;
      });
      return {};
    });

    app.post<WithId>("/attempt/archives/:id/finish", route, async (request) => {
      const { size } = parseInput(z.strictObject({ size: count.min(1) }), request.body, "The body");
      await finishUpload(archives, attemptOf(request), { id: request.params.id, size });
      return {};
    });

    app.post("/attempt/archives/find", route, async (request) => {
      const wanted = parseInput(archiveName, request.body, "The body");
      const running = attemptOf(request);
      const found: FoundArchive[] =
        wanted.kind === "output"
          ? await inputsFor(store.db, running, wanted.name)
          : [(await findCache(store.db, running.set, wanted)) ?? []].flat();
      const [first] = found;
      if (first) {
        await store.write(async (tx) => {
          await tx.lock(ARCHIVES_LOCK);
          await markUsed(tx.db, first);
        });
      }
      return { archives: found.map(({ id, size, from, key }) => ({ id, size, from, key })) };
    });

    app.post("/attempt/archives/remove", route, async (request) => {
      const wanted = parseInput(z.strictObject({ name }), request.body, "The body");
      await store.write(async (tx) => {
        await tx.lock(ARCHIVES_LOCK);
        await removeOutput(tx.db, attemptOf(request), wanted.name);
      });
      return {};
    });

    app.get<WithId>("/attempt/archives/:id", route, async (request, reply) => {
      const { offset } = parseInput(
        z.object({ offset: count.default(0) }),
        request.query,
        "The query string",
      );
      const archive = await readable(store.db, attemptOf(request), request.params.id);
      return sendArchive(archives, reply, archive, offset);
    });
  });
}

async function readable(db: Db, running: RunningAttempt, id: string): Promise<ArchiveRow> {
  const { set } = running;
  const archive = await db
    .selectFrom("archive")
    .selectAll()
    .where((where) => where.and({ id, repoId: set.repoId, whole: 1 }))
    .executeTakeFirst();
  if (archive?.kind === "cache") {
    if ((await cacheScopes(db, set)).some((scope) => scope.id === archive.scope)) return archive;
  } else if (archive?.scope === set.id) {
    if ((await inputsFor(db, running, archive.name)).some((input) => input.id === id)) return archive;
  }
  throw new SdmError("not-found", "The hub has no such archive for this goal.");
}
