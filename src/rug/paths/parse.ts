import { SdmError } from "../../index.js";

export interface Step {
  /** `//` rather than `/`. */
  deep: boolean;
  /** The `commit` of `commit::Commit()`. */
  edge?: string;
  /** With neither, the step is `*`. */
  name?: string;
  type?: string;
  predicates: Predicate[];
}

export type Predicate =
  | { kind: "and" | "or"; left: Predicate; right: Predicate }
  | { kind: "not" | "optional"; inner: Predicate }
  | { kind: "index"; position: number }
  | { kind: "equals"; member: string; args: string[]; value: string }
  | { kind: "path"; steps: Step[] };

const MAX_LENGTH = 2000;
const NAME = /[\p{L}\p{N}_$.-]+/uy;

/** Reads a path expression, such as `/docs//File()[@name='index.md']`. */
export function parsePath(text: string): Step[] {
  if (text.length > MAX_LENGTH)
    throw new SdmError("invalid", `A path expression may have ${MAX_LENGTH} characters at most.`);
  let at = 0;
  const take = (token: string | RegExp): string | undefined => {
    while (/\s/.test(text.charAt(at))) at++;
    if (token instanceof RegExp) token.lastIndex = at;
    const found =
      token instanceof RegExp ? token.exec(text)?.[0] : text.startsWith(token, at) ? token : undefined;
    at += found?.length ?? 0;
    return found;
  };
  const fail = (wanted: string): never => {
    throw new SdmError(
      "invalid",
      `Cannot read the path expression ${text}: expected ${wanted} at character ${at + 1}.`,
    );
  };
  const expect = (token: string | RegExp, wanted = `"${String(token)}"`): string =>
    take(token) ?? fail(wanted);
  const literal = (): string =>
    expect(/'[^']*'|"[^"]*"|true|false|-?\d+/y, "a value in quotes").replace(/^['"]|['"]$/g, "");

  function path(): Step[] {
    const steps = [];
    let slashes: string | undefined = take(/\/\/?/y) ?? "/";
    for (; slashes; slashes = take(/\/\/?/y)) steps.push(step(slashes === "//"));
    return steps;
  }

  function step(deep: boolean): Step {
    const axis = take(/[\w-]+::/y)?.slice(0, -2);
    const name = take("*") ? undefined : expect(NAME, "a name, * or Type()");
    const test = name && take("()") ? { type: name } : { name };
    const predicates: Predicate[] = [];
    while (take("[")) {
      const inner = either();
      expect("]");
      predicates.push(take("?") ? { kind: "optional", inner } : inner);
    }
    const edge = axis === "child" || axis === "descendant" ? undefined : axis;
    return { deep: deep || axis === "descendant", edge, ...test, predicates };
  }

  function either(): Predicate {
    const left = both();
    return take(/or\b/y) ? { kind: "or", left, right: either() } : left;
  }

  function both(): Predicate {
    const left = single();
    return take(/and\b/y) ? { kind: "and", left, right: both() } : left;
  }

  function single(): Predicate {
    const opening = take(/(not\s*)?\(/y);
    if (opening) {
      const inner = either();
      expect(")");
      return opening === "(" ? inner : { kind: "not", inner };
    }
    const position = take(/\d+(?=\s*\])/y);
    if (position) return { kind: "index", position: Number(position) };
    const member = take(/@\w+|\.\w+(?=\()/y)?.slice(1);
    if (!member) return { kind: "path", steps: path() };
    const args = [];
    if (take("(") && !take(")")) {
      do args.push(literal());
      while (take(","));
      expect(")");
    }
    return { kind: "equals", member, args, value: take("=") ? literal() : "true" };
  }

  const steps = path();
  expect(/$/y, "/ or the end");
  return steps;
}
