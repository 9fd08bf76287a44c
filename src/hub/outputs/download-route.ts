import type { FastifyInstance, FastifyReply } from "fastify";
import { Readable } from "node:stream";
import { SdmError } from "../../support/errors.js";
import { readArchive, type Archives } from "./archives.js";
import { countingOutputs } from "./set-outputs.js";
import type { ArchiveRow } from "./tables.js";

/** `GET /outputs/:id`, for people with a key. */
export function downloadRoute(app: FastifyInstance, archives: Archives): void {
  app.get<{ Params: { id: string } }>("/outputs/:id", async ({ params: { id } }, reply) => {
    const [output] = await countingOutputs(archives.hub.store.db, { id });
    if (!output)
      throw new SdmError("not-found", `There is no output with the id "${id}", or it has expired.`);
    return sendArchive(archives, reply, output, 0);
  });
}

export async function sendArchive(
  archives: Archives,
  reply: FastifyReply,
  archive: ArchiveRow,
  offset: number,
): Promise<FastifyReply> {
  if (offset >= archive.size) throw new SdmError("invalid", `The archive has only ${archive.size} bytes.`);
  const bytes = await readArchive(archives, archive, offset);
  const fileName = archive.name.replace(/^[.-]+|[^\w.-]+/g, "_");
  return reply
    .headers({
      "content-type": "application/gzip",
      "content-length": archive.size - offset,
      "content-disposition": `attachment; filename="${fileName}.tar.gz"`,
      "x-content-type-options": "nosniff",
    })
    .send(Readable.from(bytes, { objectMode: false }));
}
