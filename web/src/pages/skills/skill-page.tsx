import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { request } from "../../data/graphql.js";
import { useRole } from "../../data/session.js";
import { useQuery } from "../../data/use-query.js";
import {
  RemoveSkillConfigurationDocument,
  SetSkillEnabledDocument,
  SkillDocument,
  type ConfigurationFragment,
  type SkillDetailsFragment,
  type SkillQuery,
} from "../../generated/graphql.js";
import type { PageProps } from "../../pages.js";
import { Link } from "../../router.js";
import { ActionButton } from "../../ui/button.js";
import { DialogButton } from "../../ui/dialog.js";
import { Icon } from "../../ui/icon.js";
import { Card, Fact, Page } from "../../ui/page.js";
import { Empty, Loaded, NotFound, Notice } from "../../ui/placeholders.js";
import { Ago } from "../../ui/time.js";
import { eventLabels, skillPaths } from "./model.js";
import { describeChoice } from "./repo-choice.js";
import { Runs } from "./runs.js";
import "./skills.css";
import { ValueList } from "./value-list.js";

export default function SkillPage({ params: { name = "" } }: PageProps): ReactNode {
  const query = useQuery(SkillDocument, { name }, [LiveTopic.skills]);
  return <Loaded query={query}>{(data) => <Skill name={name} data={data} />}</Loaded>;
}

function Skill({ name, data }: { name: string; data: SkillQuery }): ReactNode {
  const isAdmin = useRole("admin");
  const [skill] = data.Skill;
  const configurations = data.SkillConfiguration;
  if (!skill && configurations.length === 0) return <NotFound what="skill" />;
  return (
    <Page
      title={skill?.displayName ?? name}
      above={
        <Link className="plain" to="/skills">
          Skills
        </Link>
      }
      facts={
        skill && (
          <>
            <code>{skill.version ? `${name} ${skill.version}` : name}</code>
            <Fact icon="machine" label="Offered by">
              {skill.machines.join(", ")}
            </Fact>
            {skill.commands.length > 0 && (
              <Fact icon="terminal" label="Commands">
                {skill.commands.join(", ")}
              </Fact>
            )}
          </>
        )
      }
      actions={
        isAdmin &&
        skill && (
          <Link className={`button ${configurations.length > 0 ? "" : "primary"}`} to={skillPaths.add(name)}>
            {configurations.length > 0 ? "Add a configuration" : "Turn on"}
          </Link>
        )
      }
    >
      {skill && <p className="prose about-skill">{skill.description}</p>}
      <div className="skill-columns">
        <Card title="Configurations">
          {configurations.length === 0 ? (
            <Empty icon="task" title="It is off">
              <p>
                A configuration says where it runs, and with which parameters.{" "}
                {!isAdmin && "An admin can add one."}
              </p>
            </Empty>
          ) : (
            <ul className="list">
              {configurations.map((configuration) => (
                <Configuration key={configuration.name} skill={skill} configuration={configuration} />
              ))}
            </ul>
          )}
        </Card>
        {skill && <Runs skill={name} configurations={configurations.map((one) => one.name)} />}
      </div>
    </Page>
  );
}

function Configuration({
  skill,
  configuration,
}: {
  skill?: SkillDetailsFragment;
  configuration: ConfigurationFragment;
}): ReactNode {
  const { name, enabled, problem, refs, schedule, timeZone, machine } = configuration;
  const key = { skill: configuration.skill, name };
  const events = configuration.events.length > 0 ? configuration.events : (skill?.defaultEvents ?? []);
  const facts: [string, string][] = [
    ["Repositories", describeChoice(configuration)],
    ["Runs on", events.map((event) => eventLabels[event]).join(", ")],
    ["Branches and tags", refs.join(", ")],
    ["Schedule", schedule ? `${schedule} (${timeZone ?? "UTC"})` : ""],
    ["Machine", machine ?? ""],
    ["Integrations", Object.values(configuration.integrations as Record<string, string>).join(", ")],
  ];
  return (
    <li className="stack setting">
      <div className="row">
        <h3 className="truncate">{name}</h3>
        <span className="badge" data-tone={enabled ? "success" : "neutral"}>
          <Icon name={enabled ? "check" : "skipped"} /> {enabled ? "On" : "Off"}
        </span>
        <span className="grow" />
        {useRole("admin") && (
          <div className="row" role="group" aria-label={name}>
            {skill && (
              <Link className="button" to={skillPaths.edit(key.skill, name)}>
                Edit
              </Link>
            )}
            <ActionButton action={() => request(SetSkillEnabledDocument, { ...key, enabled: !enabled })}>
              {enabled ? "Turn off" : "Turn on"}
            </ActionButton>
            <DialogButton
              kind="danger"
              label="Remove"
              title={`Remove ${name}?`}
              submit={() => request(RemoveSkillConfigurationDocument, key)}
            >
              <p>Its parameters and secrets are removed. Its runs stay.</p>
            </DialogButton>
          </div>
        )}
      </div>
      {problem && <Notice tone="warning">{problem}</Notice>}
      <ValueList kind={skill} of={configuration} more={facts.filter(([, text]) => text)} />
      <p className="muted small">
        Changed by {configuration.updatedBy}, <Ago time={configuration.updatedAt} />
      </p>
    </li>
  );
}
