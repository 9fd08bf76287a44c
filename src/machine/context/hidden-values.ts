import { Masker } from "../../support/masking.js";
import { keepOutOfProcessLog } from "../../support/process-secrets.js";
import { escapeChat } from "../chat/markup.js";

/** The secrets and tokens that one invocation was given, which nothing that it sends may show. */
export class HiddenValues {
  readonly #values = new Set<string>();
  #masker = new Masker([]);
  onChange: (() => void) | undefined;

  get masker(): Masker {
    return this.#masker;
  }

  add(values: readonly string[]): void {
    if (values.every((value) => this.#values.has(value))) return;
    keepOutOfProcessLog(values);
    for (const value of values) this.#values.add(value).add(escapeChat(value));
    this.#masker = new Masker(this.#values);
    this.onChange?.();
  }
}
