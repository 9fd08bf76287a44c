import type { IncomingMessage } from "node:http";
import { SdmError } from "../../support/errors.js";

const MIB = 2 ** 20;
/** GitHub sends nothing larger. */
const MAX_BODY_BYTES = 25 * MIB;
const MAX_HELD_BYTES = 64 * MIB;
/** What it costs to keep a chunk, so that a body sent byte by byte counts for what it takes. */
const CHUNK_OVERHEAD = 256;

interface Reading {
  held: number;
  refuse(error: SdmError): void;
}

const tooLarge = (): SdmError =>
  new SdmError("too-large", `The webhook is over the limit of ${MAX_BODY_BYTES / MIB} MiB.`);

const joined = (chunks: Buffer[]): Buffer => (chunks.length === 1 && chunks[0]) || Buffer.concat(chunks);

/**
 * Anyone can send a body, and its signature can be checked only at its end. So all that are being read share
 * one allowance. The largest gives way, which leaves room for usual webhooks during a flood.
 */
export class UnsignedBodies {
  private readonly readings = new Set<Reading>();
  private held = 0;

  read(request: IncomingMessage): Promise<Buffer> {
    if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) return Promise.reject(tooLarge());
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let size = 0;
      const release = (): Buffer[] => {
        if (this.readings.delete(reading)) this.held -= reading.held;
        request.off("data", keep);
        return chunks.splice(0);
      };
      const reading: Reading = {
        held: 0,
        refuse(error) {
          release();
          reject(error);
        },
      };
      const keep = (chunk: Buffer): void => {
        chunks.push(chunk);
        size += chunk.length;
        if (size > MAX_BODY_BYTES) reading.refuse(tooLarge());
        else this.charge(reading, chunk.length + CHUNK_OVERHEAD);
      };
      this.readings.add(reading);
      request.on("data", keep);
      request.on("end", () => resolve(joined(release())));
      request.on("error", () => reading.refuse(new SdmError("invalid", "The webhook was cut short.")));
    });
  }

  private charge(reading: Reading, bytes: number): void {
    reading.held += bytes;
    this.held += bytes;
    if (this.held <= MAX_HELD_BYTES) return;
    const largest = [...this.readings].reduce((one, other) => (other.held > one.held ? other : one));
    largest.refuse(
      new SdmError("unavailable", "Too many large webhooks are arriving at once. Deliver this one again."),
    );
  }
}
