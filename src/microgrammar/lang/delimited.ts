import { MicrogrammarError } from "../errors.js";
import { escapeChars, Regex } from "../matchers/regex.js";

/** Text between two delimiters, which are part of the value. `escape` protects the character after it. */
export class DelimitedLiteral extends Regex {
  constructor(
    readonly delimiter: string,
    escape = "\\",
  ) {
    if (delimiter?.length !== 1 || escape?.length !== 1) {
      throw new MicrogrammarError(
        "bad-grammar",
        "A DelimitedLiteral's delimiter and escape must be one character each.",
      );
    }
    const [quote, slash] = [escapeChars(delimiter), escapeChars(escape)];
    const plain = `[^${quote}${slash}]*`;
    const escaped = slash + (escape === delimiter ? quote : "[^]");
    super(new RegExp(`${quote}${plain}(?:${escaped}${plain})*${quote}`, "u"), "DelimitedLiteral");
    this.$id = `DelimitedLiteral[${delimiter}]`;
  }

  /** @internal */
  override expectation(): string {
    return `text between two ${JSON.stringify(this.delimiter)}`;
  }
}

/** A JavaScript regular expression, without its flags. */
export function regexLiteral(): DelimitedLiteral {
  return new DelimitedLiteral("/");
}
