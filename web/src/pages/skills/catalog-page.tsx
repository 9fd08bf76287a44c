import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { SkillCatalogDocument, type SkillCatalogQuery } from "../../generated/graphql.js";
import { Link, useParams } from "../../router.js";
import { Filter } from "../../ui/form.js";
import { Icon } from "../../ui/icon.js";
import { Page, Tabs } from "../../ui/page.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { Integrations } from "./integrations.js";
import { eventLabels, skillPaths } from "./model.js";
import "./skills.css";

export default function CatalogPage(): ReactNode {
  const isCatalog = useParams().view !== "integrations";
  const tabs = [
    { label: "Catalogue", to: "/skills", isOn: isCatalog },
    { label: "Integrations", to: skillPaths.integrations, isOn: !isCatalog },
  ];
  return (
    <Page
      title="Skills"
      facts="Finished automations. Turn one on for one repository or for all, with no code."
    >
      <div className="row">
        <Tabs label="Views" tabs={tabs} />
        {isCatalog && <Filter param="q" label="Find a skill" />}
      </div>
      {isCatalog ? <Catalog /> : <Integrations />}
    </Page>
  );
}

/** One that is configured stays in the list when its machine is gone, so that it can be turned off. */
function skillsIn({
  Skill: offered,
  SkillConfiguration: configurations,
}: SkillCatalogQuery): SkillCatalogQuery["Skill"] {
  const gone = [...new Set(configurations.map(({ skill }) => skill))]
    .filter((name) => !offered.some((skill) => skill.name === name))
    .map((name) => ({
      name,
      displayName: name,
      description: "No machine offers it now.",
      defaultEvents: [],
    }));
  return [...offered, ...gone];
}

function Catalog(): ReactNode {
  const text = useParams().q?.toLowerCase() ?? "";
  const query = useQuery(SkillCatalogDocument, {}, [LiveTopic.skills]);
  return (
    <Loaded query={query}>
      {(data) => {
        const skills = skillsIn(data).filter(({ name, displayName, description }) =>
          `${name} ${displayName} ${description}`.toLowerCase().includes(text),
        );
        return skills.length === 0 ? (
          <div className="card">
            <Empty icon="task" title={text ? "No such skill" : "No machine offers a skill"}>
              <p>
                A machine brings the built-in skills, and those that its config adds. <code>sdm start</code>{" "}
                starts one.
              </p>
            </Empty>
          </div>
        ) : (
          <ul className="catalog">
            {skills.map(({ name, displayName, description, defaultEvents }) => (
              <li key={name} className="card padded stack">
                <div className="row">
                  <Icon name="task" />
                  <h2 className="grow">
                    <Link className="plain" to={skillPaths.skill(name)}>
                      {displayName}
                    </Link>
                  </h2>
                  <Standing configurations={data.SkillConfiguration.filter(({ skill }) => skill === name)} />
                </div>
                <p className="muted grow">{description}</p>
                <div className="row">
                  {defaultEvents.map((event) => (
                    <span key={event} className="badge">
                      {eventLabels[event]}
                    </span>
                  ))}
                </div>
              </li>
            ))}
          </ul>
        );
      }}
    </Loaded>
  );
}

function Standing({
  configurations,
}: {
  configurations: SkillCatalogQuery["SkillConfiguration"];
}): ReactNode {
  const on = configurations.filter(({ enabled }) => enabled);
  if (on.length === 0) return <span className="muted small">Off</span>;
  const isBroken = on.some(({ problem }) => problem);
  return (
    <span className="badge" data-tone={isBroken ? "warning" : "success"}>
      <Icon name={isBroken ? "alert" : "check"} />
      {isBroken ? "Cannot run" : on.length > 1 ? `${on.length} on` : "On"}
    </span>
  );
}
