import { z } from "zod";

/** The part of Block Kit that we send, with Slack's published limits. Any other field is refused. */
const sized = (max: number) =>
  z
    .string()
    .min(1)
    .max(max)
    .refine((text) => !/\p{Surrogate}/u.test(text), "half a character");
const plain = (max: number) =>
  z.strictObject({ type: z.literal("plain_text"), text: sized(max), emoji: z.boolean().optional() });
// Without `verbatim`, Slack would turn a bare @channel into a ping.
const text = (max: number) =>
  z.union([
    plain(max),
    z.strictObject({ type: z.literal("mrkdwn"), text: sized(max), verbatim: z.literal(true) }),
  ]);
const url = sized(3000).regex(/^https?:\/\//);
const id = sized(255);
const distinct = (values: unknown[]) => new Set(values).size === values.length;

const option = z.strictObject({ text: plain(75), value: sized(150), description: plain(75).optional() });
const options = z
  .array(option)
  .min(1)
  .max(100)
  .refine((all) => distinct(all.map(({ value }) => value)), "repeated option");
const confirm = z.strictObject({ title: plain(100), text: text(300), confirm: plain(30), deny: plain(30) });
const button = z.strictObject({
  type: z.literal("button"),
  action_id: id,
  text: plain(75),
  value: sized(2000).optional(),
  url: url.optional(),
  style: z.enum(["primary", "danger"]).optional(),
  confirm: confirm.optional(),
});
const menu = { action_id: id, placeholder: plain(150).optional(), confirm: confirm.optional() };
const select = z
  .strictObject({
    ...menu,
    type: z.literal("static_select"),
    options: options.optional(),
    option_groups: z
      .array(z.strictObject({ label: plain(75), options }))
      .min(1)
      .max(100)
      .optional(),
    initial_option: option.optional(),
  })
  .refine((given) => !given.options !== !given.option_groups, "options or groups");
const multiSelect = z.strictObject({
  ...menu,
  type: z.literal("multi_static_select"),
  options,
  initial_options: options.optional(),
});
const field = z.strictObject({
  type: z.literal("plain_text_input"),
  action_id: id,
  multiline: z.boolean().optional(),
  initial_value: sized(3000).optional(),
  placeholder: plain(150).optional(),
});
const image = { type: z.literal("image"), image_url: url, alt_text: sized(2000) };

const block = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("divider") }),
  z.strictObject(image),
  z
    .strictObject({
      type: z.literal("section"),
      text: text(3000).optional(),
      fields: z.array(text(2000)).min(1).max(10).optional(),
      accessory: z.strictObject(image).optional(),
    })
    .refine((section) => section.text ?? section.fields, "empty section"),
  z.strictObject({
    type: z.literal("context"),
    elements: z
      .array(z.union([text(3000), z.strictObject(image)]))
      .min(1)
      .max(10),
  }),
  z.strictObject({
    type: z.literal("actions"),
    block_id: id.optional(),
    elements: z
      .array(z.union([button, select]))
      .min(1)
      .max(25)
      .refine((all) => distinct(all.map((element) => element.action_id)), "repeated action_id"),
  }),
  z.strictObject({
    type: z.literal("input"),
    block_id: id,
    label: plain(2000),
    hint: plain(2000).optional(),
    optional: z.boolean().optional(),
    element: z.union([field, select, multiSelect]),
  }),
]);
const blocks = (max: number) =>
  z
    .array(block)
    .max(max)
    .refine(
      (all) => distinct(all.flatMap((one) => ("block_id" in one && one.block_id) || [])),
      "repeated block_id",
    );

export const messageContent = z
  .object({
    text: z.string().max(4000).optional(),
    blocks: blocks(50).default([]),
    attachments: z
      .array(
        z.strictObject({
          color: z
            .string()
            .regex(/^#[0-9a-f]{6}$/i)
            .optional(),
          fallback: z.string().optional(),
          blocks: blocks(50).min(1),
        }),
      )
      .max(20)
      .default([]),
  })
  .refine(({ text, blocks, attachments }) => text || blocks.length + attachments.length > 0, "no_text")
  .refine(({ blocks, attachments }) => {
    const all = [...blocks, ...attachments.flatMap((attachment) => attachment.blocks)];
    return all.length <= 50 && JSON.stringify(all).length <= 13_000;
  }, "msg_blocks_too_long");

export const modal = z
  .strictObject({
    type: z.literal("modal"),
    callback_id: id.optional(),
    title: plain(24),
    submit: plain(24).optional(),
    close: plain(24).optional(),
    private_metadata: sized(3000).optional(),
    blocks: blocks(100).min(1),
  })
  .refine(
    ({ submit, blocks }) => submit ?? blocks.every(({ type }) => type !== "input"),
    "inputs need a submit button",
  );
