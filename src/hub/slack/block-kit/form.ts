import type { InputBlock, InputBlockElement, KnownBlock, ModalView } from "@slack/web-api";
import {
  takesSeveral,
  type ParameterProblem,
  type ParameterSpec,
  type ParameterText,
} from "../../../protocol/chat/parameters.js";
import { cut } from "../../chat/markup.js";
import { digest, MAX_OPTIONS, mrkdwn, toOptions, plain } from "./elements.js";
import { sanitize } from "./markup.js";
import type { FormState } from "../incoming/payloads.js";

const MAX_BLOCKS = 100;
const MAX_INITIAL_LENGTH = 3_000;
const FIELD = "value";

export interface Form {
  /** Comes back with the submission. */
  id: string;
  title: string;
  question?: string;
  specs: readonly ParameterSpec[];
  /** What the fields show at first. */
  values: Readonly<Record<string, ParameterText>>;
}

/** Undefined for a parameter that is typed, as is one with more choices than a menu holds. */
function choicesOf({ type }: ParameterSpec): { text: string; value: string }[] | undefined {
  if (type === "boolean")
    return [
      { text: "Yes", value: "true" },
      { text: "No", value: "false" },
    ];
  if (typeof type !== "object" || type.options.length === 0 || type.options.length > MAX_OPTIONS)
    return undefined;
  return type.options.map(({ value, description }) => ({ text: description ?? value, value }));
}

export function toModal({ id, title, question, specs, values }: Form): ModalView {
  const inputs = specs.map((spec) =>
    inputOf(spec, Object.hasOwn(values, spec.name) ? values[spec.name] : spec.default_value),
  );
  const lead = sanitize(question?.trim() ?? "") || (inputs.length === 0 ? "Run it?" : "");
  const intro: KnownBlock[] = lead ? [{ type: "section", text: mrkdwn(lead, 3_000) }] : [];
  return {
    type: "modal",
    callback_id: "parameters",
    private_metadata: id,
    title: plain(title, 24),
    submit: plain("Run", 24),
    close: plain("Cancel", 24),
    blocks: [...intro, ...inputs].slice(-MAX_BLOCKS),
  };
}

function inputOf(spec: ParameterSpec, initial: ParameterText | undefined): InputBlock {
  const several = takesSeveral(spec) && !choicesOf(spec) ? "Separate values with commas." : undefined;
  const hint = [spec.description, spec.valid_input && `Must be ${spec.valid_input}`, several].filter(Boolean);
  return {
    type: "input",
    block_id: digest(spec.name),
    label: plain(spec.display_name || spec.name, 200),
    hint: hint.length > 0 ? plain(hint.join(" · "), 500) : undefined,
    optional: !spec.required || spec.default_value !== undefined,
    element: elementOf(spec, [initial ?? []].flat()),
  };
}

function elementOf(spec: ParameterSpec, initial: string[]): InputBlockElement {
  const choices = choicesOf(spec);
  if (!choices) {
    const text = initial.join(", ");
    // A value that was cut would be submitted so. Left empty, the field keeps the whole of it.
    const shown = text && text === cut(text, MAX_INITIAL_LENGTH) ? text : undefined;
    const multiline = spec.control === "textarea" || text.includes("\n");
    return { type: "plain_text_input", action_id: FIELD, multiline, initial_value: shown };
  }
  const options = toOptions(choices);
  const chosen = options.filter((option) => initial.some((value) => digest(value) === option.value));
  return takesSeveral(spec)
    ? { type: "multi_static_select", action_id: FIELD, options, initial_options: chosen[0] && chosen }
    : { type: "static_select", action_id: FIELD, options, initial_option: chosen[0] };
}

/** A field that was left empty gives an empty value, in place of any that was given before. */
export function readForm(specs: readonly ParameterSpec[], state: FormState): Record<string, ParameterText> {
  const entries = specs.flatMap((spec): [string, ParameterText][] => {
    const field = state[digest(spec.name)]?.[FIELD];
    const picked = field?.selected_options ?? (field?.selected_option ? [field.selected_option] : []);
    const chosen = (choicesOf(spec) ?? [])
      .map(({ value }) => value)
      .filter((value) => picked.some((option) => option.value === digest(value)));
    const value = field?.value ?? (takesSeveral(spec) ? chosen : chosen[0]);
    if (value?.length) return [[spec.name, value]];
    return String(spec.default_value).length > MAX_INITIAL_LENGTH ? [] : [[spec.name, ""]];
  });
  return Object.fromEntries(entries);
}

/** The acknowledgement that replaces a form with plain text. */
export const formNotice = (text: string): object => ({
  response_action: "update",
  view: {
    type: "modal",
    title: plain("Nothing was run", 24),
    blocks: [{ type: "section", text: plain(text, 3_000) }],
  } satisfies ModalView,
});

/** The acknowledgement that keeps a form open, with each problem under its field. */
export const formErrors = (problems: readonly Pick<ParameterProblem, "name" | "message">[]): object => ({
  response_action: "errors",
  errors: Object.fromEntries(problems.map(({ name, message }) => [digest(name), cut(message, 300)])),
});
