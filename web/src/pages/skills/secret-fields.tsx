import type { ReactNode } from "react";
import type { ParameterSpec } from "../../../../src/protocol/chat/parameters.js";
import { Field } from "../../ui/form.js";
import { labelOf } from "./model.js";

/** As the hub takes them: one that is left out keeps its value, and null removes it. */
export type Secrets = Record<string, string | null | undefined>;

interface SecretFieldsProps {
  specs: readonly ParameterSpec[];
  /** The names of those that have a value. */
  stored: readonly string[];
  secrets: Secrets;
  onChange: (secrets: Secrets) => void;
}

export function SecretFields({ specs, stored, secrets, onChange }: SecretFieldsProps): ReactNode {
  return specs.map((spec) => {
    const { name, required, description } = spec;
    const isStored = stored.includes(name);
    const set = (value: Secrets[string]): void => onChange({ ...secrets, [name]: value });
    const control = {
      "aria-label": labelOf(spec),
      required: required && !isStored,
      disabled: secrets[name] === null,
      placeholder: isStored ? "Stored. Type only to replace it." : undefined,
      spellCheck: false,
      value: secrets[name] ?? "",
      onChange: ({ target }: { target: { value: string } }) => set(target.value || undefined),
    };
    return (
      <div key={name} className="stack tight">
        <Field
          label={labelOf(spec)}
          hint={[description, "Stored as a secret, and never shown again."].filter(Boolean).join(" ")}
        >
          {spec.control === "textarea" ? (
            <textarea {...control} rows={4} autoComplete="off" />
          ) : (
            <input {...control} type="password" autoComplete="new-password" />
          )}
        </Field>
        {isStored && !required && (
          <div className="ticks">
            <label>
              <input
                type="checkbox"
                checked={secrets[name] === null}
                onChange={({ target }) => set(target.checked ? null : undefined)}
              />
              Remove the stored value
            </label>
          </div>
        )}
      </div>
    );
  });
}
