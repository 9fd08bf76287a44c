import { formsOf } from "./secret-forms.js";

const MASK = Buffer.from("***");
const NOTHING: Buffer = Buffer.alloc(0);
/** The bytes so far are the start of a form, and only more of them can tell. */
const UNDECIDED = -1;

/** Masks one stream. What it gives, joined, is the same however the stream was cut into chunks. */
export interface MaskingStream {
  /** Holds back an end that may be the start of a secret. */
  write(chunk: Buffer): Buffer;
  /** Gives what was held back. */
  end(): Buffer;
}

/** Replaces secret values, in each of their forms, with `***`. */
export class Masker {
  /** Forms by their first two bytes, so that nearly every byte of a log costs one look-up. */
  readonly #forms: Buffer[][] = [[]];
  readonly #indexOfPair: Uint32Array;
  readonly #isEmpty: boolean;

  constructor(values: Iterable<string>) {
    const forms = new Set([...values].flatMap(formsOf));
    this.#isEmpty = forms.size === 0;
    this.#indexOfPair = new Uint32Array(this.#isEmpty ? 0 : 0x10000);
    for (const text of forms) {
      const form = Buffer.from(text);
      const seconds = form.length > 1 ? [form[1]!] : Array(0x100).keys();
      for (const second of seconds) {
        const index = (this.#indexOfPair[(form[0]! << 8) | second] ||= this.#forms.push([]) - 1);
        this.#forms[index]!.push(form);
      }
    }
  }

  text(text: string): string {
    if (this.#isEmpty) return text;
    const stream = this.stream();
    return Buffer.concat([stream.write(Buffer.from(text)), stream.end()]).toString();
  }

  stream(): MaskingStream {
    if (this.#isEmpty) return { write: (chunk) => chunk, end: () => NOTHING };
    let held = NOTHING;
    /** How many bytes at the start of `held` are behind a mask that has been given already. */
    let covered = 0;
    const pass = (bytes: Buffer, isLast: boolean): Buffer => {
      const output: Buffer[] = [];
      let done = covered;
      let at = this.#nextCandidate(bytes, 0);
      for (; at < bytes.length; at = this.#nextCandidate(bytes, at + 1)) {
        const length = this.#longestAt(bytes, at, isLast);
        if (length === UNDECIDED) break;
        if (length === 0) continue;
        // Forms that overlap share one mask, so that no end of either shows.
        if (at >= done) output.push(bytes.subarray(done, at), MASK);
        done = Math.max(done, at + length);
      }
      held = Buffer.from(bytes.subarray(at));
      covered = Math.max(0, done - at);
      const rest = bytes.subarray(Math.min(done, at), at);
      return output.length === 0 ? rest : Buffer.concat([...output, rest]);
    };
    return {
      write: (chunk) => pass(held.length > 0 ? Buffer.concat([held, chunk]) : chunk, false),
      end: () => pass(held, true),
    };
  }

  /** The last byte always is one, since its pair is not known. */
  #nextCandidate(bytes: Buffer, from: number): number {
    const indexOfPair = this.#indexOfPair;
    const last = bytes.length - 1;
    let at = from;
    while (at < last && indexOfPair[(bytes[at]! << 8) | bytes[at + 1]!] === 0) at++;
    return at;
  }

  #longestAt(bytes: Buffer, at: number, isLast: boolean): number {
    const left = bytes.length - at;
    const [first, last] = left > 1 ? [bytes[at + 1]!, bytes[at + 1]!] : [0, 0xff];
    let longest = 0;
    for (let second = first; second <= last; second++) {
      for (const form of this.#forms[this.#indexOfPair[(bytes[at]! << 8) | second]!]!) {
        const comparable = Math.min(form.length, left);
        let same = 1;
        while (same < comparable && form[same] === bytes[at + same]) same++;
        if (same === form.length) longest = Math.max(longest, same);
        else if (same === left && !isLast) return UNDECIDED;
      }
    }
    return longest;
  }
}
