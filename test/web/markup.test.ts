import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { escapeMarkup } from "../../src/protocol/chat/message-text.js";
import { parseMarkup } from "../../web/src/pages/chat/parse-markup.js";

/** Each node but text as `kind(content)`. */
const outline = (node): string => {
  const content = node.spans?.map(outline).join("") ?? node.text;
  return ["text", "paragraph"].includes(node.kind)
    ? content
    : `${node.kind}(${node.url ? `${node.url} ` : ""}${content})`;
};
const leavesOf = (nodes) => nodes.flatMap((node) => (node.spans ? leavesOf(node.spans) : node));

test.each([
  ["*bold _and italic_* ~gone~", "strong(bold em(and italic)) del(gone)"],
  ["snake_case_name, 2 * 3 * 4, a*b*c, *not\nbold*", "snake_case_name, 2 * 3 * 4, a*b*c, *not\nbold*"],
  ["`*a* &lt;b&gt;` and\n```\n_c_\n  <https://d>\n```\ne", "code(*a* <b>) andpre(_c_\n  <https://d>)e"],
  ["_see <https://a.test/b_c_?d&amp;e|the *log*|s>_", "em(see link(https://a.test/b_c_?d&e the *log*|s))"],
  ["(at http://a.test/_b_/c).", "(at link(http://a.test/_b_/c http://a.test/_b_/c))."],
  ["<@U1|ana> <#C1|dev> <!here> <!date^1^{date}|1 May>", "mention(@ana) mention(#dev) mention(@here) 1 May"],
  ["said:\r\n&gt; one\r\n> *two*\r\nend", "said:quote(one\nstrong(two))end"],
  ["<javascript:alert(1)|go> <img src=x> <mailto:a@b.test>", "<javascript:alert(1)|go> <img src=x> a@b.test"],
  ["&lt;!channel&gt; &amp;lt; ``` `", "<!channel> &lt; ``code( )"],
])("%j", (markup, expected) => expect(parseMarkup(markup).map(outline).join("")).toBe(expected));

const pieces = ["a", " ", "<", ">", "|", "&", "&lt;", "@", "!", "http://a.test", "javascript:"];
const textsOf = (...more: string[]) =>
  fc.array(fc.constantFrom(...pieces, ...more), { maxLength: 30 }).map((all) => all.join(""));

test("escaped text reads as it was written, mentions nobody, and hides no address behind a label", () => {
  const property = fc.property(textsOf(), (text) => {
    const leaves = leavesOf(parseMarkup(`: ${escapeMarkup(text)}`));
    expect(leaves.map((leaf) => leaf.text).join("")).toBe(`: ${text}`);
    expect(leaves.filter((leaf) => leaf.kind !== "text" && leaf.url !== leaf.text)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("whatever the markup, a link is http or https", () => {
  const property = fc.property(textsOf("*", "_", "`", "```", "\n"), (markup) => {
    for (const { url } of leavesOf(parseMarkup(markup)).filter(({ kind }) => kind === "link"))
      expect(url).toMatch(/^http:\/\/\S+$/);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each(["*a ", "<", " _", "http://.", "> a\n"])(
  "the longest message of only %j is read to its end",
  (piece) => {
    expect(leavesOf(parseMarkup(`${piece.repeat(2 ** 18 / piece.length)} *end*`)).at(-1).text).toBe("end");
  },
);
