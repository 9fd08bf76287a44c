import { useState, type ReactNode } from "react";
import { DEFAULT_CONFIGURATION } from "../../../../src/protocol/skill-names.js";
import { request } from "../../data/graphql.js";
import { useRole } from "../../data/session.js";
import { useQuery } from "../../data/use-query.js";
import {
  SaveSkillConfigurationDocument,
  SkillDocument,
  type ConfigurationFragment,
  type SkillDetailsFragment,
  type SkillQuery,
} from "../../generated/graphql.js";
import type { PageProps } from "../../pages.js";
import { Link, navigate } from "../../router.js";
import { Button } from "../../ui/button.js";
import { Field } from "../../ui/form.js";
import { Icon } from "../../ui/icon.js";
import { Page } from "../../ui/page.js";
import { ParameterForm } from "../../ui/parameter-form.js";
import { Empty, Loaded, NotFound } from "../../ui/placeholders.js";
import { toast } from "../../ui/toasts.js";
import { IntegrationDialog } from "./integration-dialog.js";
import { chosenValues, NAME_FIELD, skillPaths, specsIn, type Values } from "./model.js";
import { choiceOf, storedOf } from "./repo-choice.js";
import { RepoPicker } from "./repo-picker.js";
import { SecretFields, type Secrets } from "./secret-fields.js";
import "./skills.css";
import { storedWhen, WhenFields, whenOf } from "./when-fields.js";

export default function ConfigurePage({ params: { name = "", configuration } }: PageProps): ReactNode {
  const query = useQuery(SkillDocument, { name });
  if (!useRole("admin")) {
    return (
      <Empty icon="person" title="Only an admin can configure a skill">
        <Link className="button" to={skillPaths.skill(name)}>
          See its configurations
        </Link>
      </Empty>
    );
  }
  return (
    <Loaded query={query}>
      {(data) => {
        const [skill] = data.Skill;
        const known = data.SkillConfiguration.find((one) => one.name === configuration);
        if (!skill || (configuration && !known)) return <NotFound what={skill ? "configuration" : "skill"} />;
        // The first data may be remembered from before a change.
        return <Configure key={known?.updatedAt} skill={skill} known={known} data={data} />;
      }}
    </Loaded>
  );
}

interface ConfigureProps {
  skill: SkillDetailsFragment;
  known: ConfigurationFragment | undefined;
  data: SkillQuery;
}

type Need = SkillDetailsFragment["integrations"][number];

function Configure({ skill, known, data }: ConfigureProps): ReactNode {
  const [secrets, setSecrets] = useState<Secrets>({});
  const [choice, setChoice] = useState(() => choiceOf(known));
  const [when, setWhen] = useState(() => whenOf(skill, known));
  const [chosen, setChosen] = useState((known?.integrations ?? {}) as Partial<Record<string, string>>);
  const [settingUp, setSettingUp] = useState<Need>();
  const specs = specsIn(skill.parameters);
  const stored = (known?.parameters ?? {}) as Values;
  const isTaken = (name: string): boolean => data.SkillConfiguration.some((other) => other.name === name);

  const optionsFor = ({ type }: Need): string[] =>
    data.Integration.filter((one) => one.type === type.name).map(({ name }) => name);
  const integrationFor = (need: Need): string => {
    const [only = "", other] = optionsFor(need);
    return chosen[need.name] ?? (need.required && !other ? only : "");
  };

  const save = async (values: Values): Promise<void> => {
    const name = known?.name ?? String(values[NAME_FIELD.name]);
    if (!known && isTaken(name))
      throw new Error(`There is a configuration named ${name} already. Take another name.`);
    const integrations = skill.integrations.map((need) => [need.name, integrationFor(need)] as const);
    const input = {
      skill: skill.name,
      name,
      enabled: known?.enabled ?? true,
      parameters: chosenValues(specs, values, stored),
      secrets,
      integrations: Object.fromEntries(integrations.filter(([, integration]) => integration)),
      ...storedWhen(skill, when),
      ...storedOf(choice),
    };
    await request(SaveSkillConfigurationDocument, { input });
    toast(known ? "Saved" : `${skill.displayName} is on`);
    navigate(skillPaths.skill(skill.name));
  };

  return (
    <Page
      title={known ? `Change ${known.name}` : `Turn on ${skill.displayName}`}
      above={
        <>
          <Link className="plain" to="/skills">
            Skills
          </Link>
          <Icon name="right" />
          <Link className="plain" to={skillPaths.skill(skill.name)}>
            {skill.displayName}
          </Link>
        </>
      }
    >
      <div className="card configure">
        <ParameterForm
          specs={known ? specs : [NAME_FIELD, ...specs]}
          initial={{
            ...stored,
            [NAME_FIELD.name]: isTaken(DEFAULT_CONFIGURATION) ? "" : DEFAULT_CONFIGURATION,
          }}
          // A refusal shows at the top of the form.
          submit={(values) => save(values).finally(() => scrollTo(0, 0))}
        >
          <SecretFields
            specs={specsIn(skill.secretParameters)}
            stored={known?.secrets ?? []}
            secrets={secrets}
            onChange={setSecrets}
          />
          {skill.integrations.length > 0 && <h2>Integrations</h2>}
          {skill.integrations.map((need) => (
            <div key={need.name} className="row need">
              <Field label={need.type.displayName} hint={need.description ?? need.type.description}>
                <select
                  required={need.required}
                  value={integrationFor(need)}
                  onChange={({ target }) => setChosen({ ...chosen, [need.name]: target.value })}
                >
                  <option value="">{need.required ? "Choose…" : "None"}</option>
                  {optionsFor(need).map((name) => (
                    <option key={name}>{name}</option>
                  ))}
                </select>
              </Field>
              <Button onClick={() => setSettingUp(need)}>Set up a new one</Button>
            </div>
          ))}
          {skill.events.length > 0 && (
            <>
              <h2>When it runs</h2>
              <WhenFields skill={skill} when={when} onChange={setWhen} />
            </>
          )}
          <h2>Repositories</h2>
          <RepoPicker choice={choice} onChange={setChoice} />
          <div className="row">
            <Button type="submit" kind="primary">
              {known ? "Save" : "Turn on"}
            </Button>
            <Link className="button" to={skillPaths.skill(skill.name)}>
              Cancel
            </Link>
          </div>
        </ParameterForm>
      </div>
      {settingUp && (
        <IntegrationDialog
          type={settingUp.type}
          all={data.Integration}
          onClose={(saved) => {
            if (saved) setChosen({ ...chosen, [settingUp.name]: saved });
            setSettingUp(undefined);
          }}
        />
      )}
    </Page>
  );
}
