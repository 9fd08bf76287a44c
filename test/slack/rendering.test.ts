import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { toBlocks } from "../../src/hub/slack/block-kit/blocks.js";
import { readClick } from "../../src/hub/slack/block-kit/controls.js";
import { toModal } from "../../src/hub/slack/block-kit/form.js";
import { piecesOf, sanitize, typedText } from "../../src/hub/slack/block-kit/markup.js";
import { slackFromEnvironment } from "../../src/hub/slack/settings.js";
import { ACTION_PREFIX } from "../../src/protocol/chat/messages.js";
import { messageContent, modal } from "../helpers/block-kit.js";
import { controlsOf, wordsOf } from "../helpers/fake-slack.js";

const bits = [
  "<!channel>",
  "<!here|x>",
  "<",
  ">",
  "&",
  "&amp;",
  "<https://a.example|a>",
  "```",
  "\n",
  " ",
  '"',
];
const text = fc
  .tuple(
    fc.array(fc.constantFrom(...bits, "word", "😀", "\uD83D", "\u0001", "!", "|"), { maxLength: 8 }),
    fc.constantFrom(1, 1, 1, 1, 30, 700),
  )
  .map(([parts, times]) => parts.join("").repeat(times));
const some = <T>(item: fc.Arbitrary<T>, many: number) =>
  fc
    .tuple(fc.array(item, { maxLength: 3 }), fc.constantFrom(1, 1, 1, many))
    .map(([items, times]) => Array.from({ length: times }, () => items).flat());
const partial = <T>(fields: { [K in keyof T]: fc.Arbitrary<T[K]> }) =>
  fc.record(fields, { requiredKeys: [] });
const options = fc
  .tuple(text, fc.constantFrom(0, 2, 130))
  .map(([label, length]) => Array.from({ length }, (_, index) => ({ text: label, value: `${index}` })));
const action = { id: "go-0", command: "go", parameters: [] };
const name = ACTION_PREFIX + action.id;
const wire = (value: unknown) => JSON.parse(JSON.stringify(value));

test("any message keeps Slack's limits, and pings no channel", () => {
  const control = partial({
    name: fc.constant(name),
    text,
    url: text,
    options,
    confirm: fc.record({ text }),
  });
  const attachment = partial({
    ...{ color: text, pretext: text, author_name: text, title: text, text, footer: text },
    title_link: fc.constantFrom("https://a.example/?a&b", "javascript:x", "https://a.example|b><!channel"),
    fields: some(partial({ title: text, value: text }), 5),
    actions: some(control, 10),
  });
  fc.assert(
    fc.property(partial({ text, attachments: some(attachment, 12) }), (message) => {
      const content = wire(toBlocks("m", message, [action]));
      messageContent.parse(content);
      expect(`${content.text}${wordsOf(content)}`).not.toMatch(/<(?!https:\/\/a\.example[^<>]*>)/);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("any parameters make a form that Slack takes", () => {
  const choices = options.map((all) => ({ kind: "multiple" as const, options: all }));
  const type = fc.oneof(fc.constantFrom("boolean" as const, "freeChoices" as const), choices);
  const spec = partial({ display_name: text, description: text, default_value: text, type });
  fc.assert(
    fc.property(text, text, some(spec, 33), (title, question, given) => {
      const specs = given.map((one, index) => ({ ...one, name: `p${index}`, required: true }));
      modal.parse(wire(toModal({ id: "f", title, question, specs, values: { p0: "1" } })));
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("a long text is cut with a note, and leaves room for the buttons", () => {
  const message = { text: "line\n".repeat(20_000), attachments: [{ actions: [{ name, text: "Go" }] }] };
  const content = toBlocks("m", message, [action]);
  expect(controlsOf(content)).toMatchObject([{ text: { text: "Go" } }]);
  expect(wordsOf(content)).toMatch(/^(line\n+){1500,}.*too long for Slack/s);
});

test("code that is split stays code", () => {
  const pieces = [...piecesOf("```\n" + "x = 1\n".repeat(20) + "```", 60)];
  expect(pieces.join("").match(/x = 1/g)).toHaveLength(20);
  for (const piece of pieces) expect(piece).toMatch(/^```\n[^`]+```$/);
});

test("only links and mentions of one person stay tags, unless the message asks for more", () => {
  expect(sanitize("<@U1> <https://a.example|a> <javascript:x|a> <!here> a<b &amp; &")).toBe(
    "<@U1> <https://a.example|a> &lt;javascript:x|a&gt; &lt;!here&gt; a&lt;b &amp; &amp;",
  );
  expect(toBlocks("m", { text: "<!here>", link_names: true }, []).text).toBe("<!here>");
  expect(typedText("url=<http://a.example|a.example> in <#C1|dev> &lt;b&gt;&amp;lt;")).toBe(
    "url=a.example in #dev <b>&lt;",
  );
});

test("a click on an outdated copy of a message runs nothing", () => {
  const message = {
    attachments: [{ actions: [{ name, options: [{ text: "Long", value: "v".repeat(500) }] }] }],
  };
  const [menu] = controlsOf(toBlocks("m", message, [action]));
  const click = { controlId: menu.action_id, chosen: menu.options[0].value };
  expect(readClick({ message, actions: [action] }, click)).toEqual({
    actionId: "go-0",
    value: "v".repeat(500),
  });
  expect(readClick({ message, actions: [{ ...action, command: "other" }] }, click)).toBeUndefined();
  expect(readClick({ message, actions: [action] }, { ...click, chosen: "unlisted" })).toBeUndefined();
});

test.each([
  [{ SLACK_BOT_TOKEN: "xoxb-1" }, "SLACK_APP_TOKEN must"],
  [{ SLACK_BOT_TOKEN: "xapp-1", SLACK_APP_TOKEN: "xoxb-1" }, "SLACK_BOT_TOKEN must"],
  [
    { SLACK_BOT_TOKEN: "xoxb-1\r\n", SLACK_APP_TOKEN: "xapp-1", SDM_SLACK_URL: "127.0.0.1" },
    "SDM_SLACK_URL must",
  ],
])("the wrong setting in %j is named", (env, problem) => {
  expect(slackFromEnvironment(env)).toEqual({ problem: expect.stringContaining(problem) });
});
