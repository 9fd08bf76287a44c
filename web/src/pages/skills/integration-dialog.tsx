import { useState, type ReactNode } from "react";
import { request } from "../../data/graphql.js";
import { SaveIntegrationDocument, type IntegrationKindFragment } from "../../generated/graphql.js";
import { Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { ParameterForm } from "../../ui/parameter-form.js";
import { chosenValues, NAME_FIELD, specsIn, type Values } from "./model.js";
import { SecretFields, type Secrets } from "./secret-fields.js";

interface IntegrationDialogProps {
  type: IntegrationKindFragment;
  /** The one to change. */
  known?: { name: string; parameters: unknown; secrets: string[] };
  all: readonly { name: string }[];
  /** With the name, if it was saved. */
  onClose: (saved?: string) => void;
}

export function IntegrationDialog({ type, known, all, onClose }: IntegrationDialogProps): ReactNode {
  const [secrets, setSecrets] = useState<Secrets>({});
  const specs = specsIn(type.parameters);
  const stored = (known?.parameters ?? {}) as Values;
  const isTaken = (name: string): boolean => all.some((other) => other.name === name);

  const save = async (values: Values): Promise<void> => {
    const name = known?.name ?? String(values[NAME_FIELD.name]);
    if (!known && isTaken(name))
      throw new Error(`There is an integration named ${name} already. Take another name.`);
    const parameters = chosenValues(specs, values, stored);
    await request(SaveIntegrationDocument, { input: { name, type: type.name, parameters, secrets } });
    onClose(name);
  };

  return (
    <Dialog title={known ? `Change ${known.name}` : `Set up ${type.displayName}`} onClose={() => onClose()}>
      <p className="muted">{type.description}</p>
      <ParameterForm
        specs={known ? specs : [NAME_FIELD, ...specs]}
        initial={{ ...stored, [NAME_FIELD.name]: isTaken(type.name) ? "" : type.name }}
        submit={save}
      >
        <SecretFields
          specs={specsIn(type.secretParameters)}
          stored={known?.secrets ?? []}
          secrets={secrets}
          onChange={setSecrets}
        />
        <div className="row buttons">
          <Button onClick={() => onClose()}>Not now</Button>
          <Button type="submit" kind="primary">
            Save
          </Button>
        </div>
      </ParameterForm>
    </Dialog>
  );
}
