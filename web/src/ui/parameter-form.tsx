import { useId, useRef, useState, type ReactNode } from "react";
import {
  checkParameters,
  takesSeveral,
  type ParameterText,
  type ParameterValue,
} from "../../../src/protocol/chat/check-parameters.js";
import type { ParameterSpec } from "../../../src/protocol/chat/parameters.js";
import { Form } from "./form.js";
import { Icon } from "./icon.js";
import "./parameter-form.css";

interface ParameterFormProps {
  specs: readonly ParameterSpec[];
  /** What the fields start with, in place of their defaults. To start again, give the form another `key`. */
  initial?: Readonly<Partial<Record<string, ParameterValue>>>;
  /** What the hub found wrong. Each shows until its field is changed. */
  problems?: readonly { name: string; message: string }[];
  /** Called only with valid values, typed and with their defaults. If it throws, the form shows why. */
  submit: (values: Record<string, ParameterValue>) => Promise<unknown>;
  /** What follows the fields: at least a button that submits. */
  children: ReactNode;
}

/** A form for parameter specs, checked by the same code as on the hub. */
export function ParameterForm(props: ParameterFormProps): ReactNode {
  const { specs, initial = {}, problems = [], submit, children } = props;
  const [changed, setChanged] = useState(new Map<string, ParameterText>());
  const [wasTried, setTried] = useState(false);
  const fields = useRef<HTMLDivElement>(null);

  const textOf = (spec: ParameterSpec): ParameterText =>
    changed.get(spec.name) ??
    startOf(spec, Object.hasOwn(initial, spec.name) ? initial[spec.name] : undefined);
  const checked = checkParameters(specs, Object.fromEntries(specs.map((spec) => [spec.name, textOf(spec)])));
  const shownProblems = [
    ...(wasTried ? checked.problems : []),
    ...problems.filter(({ name }) => !changed.has(name)),
  ];
  const problemOf = (name: string): string | undefined =>
    shownProblems.find((one) => one.name === name)?.message;
  const shown = specs
    .filter(
      (spec) =>
        spec.displayable !== false ||
        (spec.required && textOf(spec).length === 0) ||
        changed.has(spec.name) ||
        problemOf(spec.name),
    )
    .toSorted((one, other) => (one.order ?? specs.length) - (other.order ?? specs.length));

  const check = async (): Promise<void> => {
    setTried(true);
    if (checked.problems.length === 0) return void (await submit(checked.values));
    const first = shown.findIndex(({ name }) => checked.problems.some((problem) => problem.name === name));
    fields.current?.children[first]?.querySelector<HTMLElement>("input, select, textarea")?.focus();
  };

  return (
    <Form submit={check}>
      {shown.length > 0 && (
        <div className="stack" ref={fields}>
          {shown.map((spec) => (
            <Parameter
              key={spec.name}
              spec={spec}
              value={textOf(spec)}
              problem={problemOf(spec.name)}
              onChange={(value) => setChanged((last) => new Map(last).set(spec.name, value))}
            />
          ))}
        </div>
      )}
      {children}
    </Form>
  );
}

/** Only ticked choices are kept as a list. Any other list is typed as `a, b`. */
function startOf(spec: ParameterSpec, initial: ParameterValue | undefined): ParameterText {
  const given = initial ?? spec.default_value ?? "";
  const isTicked = typeof spec.type === "object" && takesSeveral(spec);
  if (!isTicked && spec.type !== "boolean") return Array.isArray(given) ? given.join(", ") : String(given);
  const value = checkParameters([spec], { [spec.name]: given }).values[spec.name];
  return Array.isArray(value) ? value : isTicked ? [] : String(value ?? "");
}

interface ParameterProps {
  spec: ParameterSpec;
  value: ParameterText;
  problem: string | undefined;
  onChange: (value: ParameterText) => void;
}

const YES_OR_NO = [
  { value: "true", description: "Yes" },
  { value: "false", description: "No" },
];

function Parameter({ spec, value, problem, onChange }: ParameterProps): ReactNode {
  const id = useId();
  const { name, type, description, valid_input: validInput } = spec;
  const title = spec.display_name ?? name;
  const isOptional = !spec.required && spec.default_value === undefined;
  const label = (
    <>
      {title} {isOptional && <span className="muted small">(optional)</span>}
    </>
  );
  const hint = [
    // A value that is wrong gets `validInput` in its message anyway.
    (description !== title && description) || (validInput && `Must be ${validInput}`),
    type === "freeChoices" && "Separate values with commas",
  ]
    .flatMap((part) => (part ? part.replace(/(?<![.!?])$/, ".") : []))
    .join(" ");
  const notes = (
    <div id={`${id}-notes`} className="small" hidden={!hint && !problem}>
      <p className="muted">{hint}</p>
      {problem && (
        <p className="wrong" role="alert">
          <Icon name="alert" /> {problem.startsWith(name) ? title + problem.slice(name.length) : problem}
        </p>
      )}
    </div>
  );
  const options = typeof type === "object" ? type.options : type === "boolean" ? YES_OR_NO : undefined;

  if (options && Array.isArray(value))
    return (
      <fieldset className="parameter field" aria-describedby={`${id}-notes`}>
        <legend>{label}</legend>
        <div className="choices">
          {options.map((option) => (
            <label key={option.value}>
              <input
                type="checkbox"
                checked={value.includes(option.value)}
                onChange={({ target }) =>
                  onChange(
                    target.checked ? [...value, option.value] : value.filter((one) => one !== option.value),
                  )
                }
              />
              {option.description ?? option.value}
            </label>
          ))}
        </div>
        {notes}
      </fieldset>
    );

  const control = {
    id,
    value,
    "aria-invalid": Boolean(problem),
    "aria-required": spec.required,
    "aria-describedby": `${id}-notes`,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  return (
    <div className="parameter field">
      <label htmlFor={id}>{label}</label>
      {options ? (
        <select {...control}>
          {(isOptional || !options.some((option) => option.value === value)) && (
            <option value="">{isOptional ? "None" : "Choose…"}</option>
          )}
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.description ?? option.value}
            </option>
          ))}
        </select>
      ) : spec.control === "textarea" ? (
        <textarea {...control} rows={4} />
      ) : (
        <input
          {...control}
          type="text"
          inputMode={type === "number" ? "numeric" : undefined}
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
        />
      )}
      {notes}
    </div>
  );
}
