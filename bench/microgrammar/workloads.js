const WORDS = "build deploy branch commit release runner artifact version config service queue token".split(
  " ",
);

const word = (n) => WORDS[((n * 2654435761) >>> 7) % WORDS.length];
const prose = (n, count) => Array.from({ length: count }, (_, i) => word(n * 31 + i)).join(" ");

/** Whole lines, up to about `bytes`. */
export function textOf({ line }, bytes) {
  const lines = [];
  for (let size = 0; size < bytes; size += lines.at(-1).length + 1) lines.push(line(lines.length));
  return lines.join("\n");
}

/**
 * Each workload has a grammar, built by either library, and a RegExp that finds the same.
 * `read` and `readRegex` touch every captured value, and their sums must agree.
 */
export const WORKLOADS = {
  sparse: {
    line: (n) => (n % 50 ? `  // ${prose(n, 9)};` : `import { ${word(n)} } from "./${word(n + 1)}.js";`),
    grammar: (m) => m.microgrammar({ phrase: 'import { ${name} } from "${path}"', terms: { name: /\w+/ } }),
    read: (match) => match.name.length + match.path.length,
    regex: /import\s*\{\s*(\w+)\s*\}\s*from\s*"\s*([^"]*)"/g,
    readRegex: (match) => match[1].length + match[2].length,
  },
  dense: {
    line: (n) => `  ${word(n)}_${word(n + 1)}_limit = ${(n * 37) % 100_000};`,
    grammar: (m) => m.microgrammar({ key: /[a-z_]\w*/, _equals: "=", value: m.Integer, _end: ";" }),
    read: (match) => match.key.length + match.value,
    regex: /([a-z_]\w*)\s*=\s*(0|[1-9]\d*)\s*;/g,
    readRegex: (match) => match[1].length + Number(match[2]),
  },
  nested: {
    line(n) {
      const parameters = Array.from({ length: 1 + (n % 4) }, (_, i) => `${word(n + i)}: ${word(n - i + 9)}`);
      return `function ${word(n)}(${parameters.join(", ")}) { return ${n}; }`;
    },
    grammar: (m) =>
      m.microgrammar({
        _function: "function",
        name: /\w+/,
        _open: "(",
        parameters: new m.RepSep({ name: /\w+/, _colon: ":", type: /\w+/ }, ","),
        _close: ")",
      }),
    read: (match) =>
      match.parameters.reduce((sum, { name, type }) => sum + name.length + type.length, match.name.length),
    regex: /function\s*(\w+)\s*\(((?:\s*\w+\s*:\s*\w+\s*,?)*)\s*\)/g,
    readRegex(match) {
      let sum = match[1].length;
      for (const [, name, type] of match[2].matchAll(/(\w+)\s*:\s*(\w+)/g)) sum += name.length + type.length;
      return sum;
    },
  },
  "long skips": {
    line: (n) => `<!--${prose(n, 150)}--> ${prose(n, 5)}`,
    grammar: (m) => m.microgrammar({ phrase: "<!--${comment}-->" }),
    read: (match) => match.comment.length,
    regex: /<!--\s*([^]*?)-->/g,
    readRegex: (match) => match[1].length,
  },
  "no match": {
    // Both literals occur on every line, so the search cannot give up early.
    line: (n) => `${prose(n, 5)} = ${prose(n + 1, 4)};`,
    grammar: (m) => m.microgrammar({ key: /[a-z]+/, _equals: "=", value: m.Integer, _end: ";" }),
    read: (match) => match.key.length + match.value,
    regex: /([a-z]+)\s*=\s*(0|[1-9]\d*)\s*;/g,
    readRegex: (match) => match[1].length + Number(match[2]),
  },
  alternatives: {
    line: (n) =>
      `${["GET", "PUT", "POST", "HEAD"][n % 4]} /${word(n)}/${n} ${200 + (n % 5) * 50} ${prose(n, 6)}`,
    grammar: (m) =>
      m.microgrammar({
        method: m.firstOf("GET", "PUT", "POST"),
        path: /(?:\/\w+)+/,
        status: m.optional(m.Integer),
      }),
    read: (match) => match.method.length + match.path.length + match.status,
    regex: /(GET|PUT|POST)\s*((?:\/\w+)+)\s*(0|[1-9]\d*)?/g,
    readRegex: (match) => match[1].length + match[2].length + Number(match[3]),
  },
};

/** Inputs on which a naive search is quadratic. Each gives a function to time, for an input of about `size`. */
export const SLOW_CASES = {
  "[${a}](${b}) on repeated [a]": (m, size) =>
    search(m, { phrase: "[${a}](${b})" }, "[a] ".repeat(size / 4) + ")"),
  "${k}=${v}; with no =": (m, size) => search(m, { phrase: "${k}=${v};" }, "abc;".repeat(size / 4)),
  "a word, then = that is not there": (m, size) => search(m, { a: /\w+/, b: "=" }, "a".repeat(size) + "-="),
  "one long word": (m, size) => search(m, { a: /\w+/ }, "a".repeat(size)),
  "<${a}> end with spaces inside": (m, size) =>
    search(m, { phrase: "<${a}> end" }, `<a${" ".repeat(size)}b> end`),
  "editing every match"(m, size) {
    const text = "key = 1; -".repeat(size / 10);
    const matches = m.microgrammar({ phrase: "key = ${value};" }).findMatches(text);
    return () => {
      const updatable = m.Microgrammar.updatable(matches, text);
      for (const match of updatable.matches) match.value = "22";
      return updatable.updated();
    };
  },
};

function search(m, definition, text) {
  const grammar = m.microgrammar(definition);
  return () => grammar.findMatches(text);
}
