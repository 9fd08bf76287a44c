import { useState, type ComponentProps, type ReactNode } from "react";
import { labelOfConfiguration } from "../../../../src/protocol/skill-names.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { request } from "../../data/graphql.js";
import { useRole } from "../../data/session.js";
import { useQuery } from "../../data/use-query.js";
import {
  IntegrationsDocument,
  RemoveIntegrationDocument,
  type IntegrationsQuery,
} from "../../generated/graphql.js";
import { Link } from "../../router.js";
import { Button } from "../../ui/button.js";
import { DialogButton } from "../../ui/dialog.js";
import { Card } from "../../ui/page.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { Ago } from "../../ui/time.js";
import { IntegrationDialog } from "./integration-dialog.js";
import { skillPaths } from "./model.js";
import { ValueList } from "./value-list.js";

export function Integrations(): ReactNode {
  const query = useQuery(IntegrationsDocument, {}, [LiveTopic.skills]);
  return <Loaded query={query}>{(data) => <ByType {...data} />}</Loaded>;
}

function ByType({ IntegrationType: types, Integration: all }: IntegrationsQuery): ReactNode {
  const isAdmin = useRole("admin");
  const [open, setOpen] = useState<Pick<ComponentProps<typeof IntegrationDialog>, "type" | "known">>();
  const names = new Set([...types.map(({ name }) => name), ...all.map(({ type }) => type)]);
  if (names.size === 0) {
    return (
      <div className="card">
        <Empty icon="globe" title="No skill needs an integration">
          <p>An integration is an outside service, such as a registry with its token, that is set up once.</p>
        </Empty>
      </div>
    );
  }
  return (
    <>
      {[...names].map((typeName) => {
        const type = types.find(({ name }) => name === typeName);
        const ofType = all.filter((one) => one.type === typeName);
        return (
          <Card
            key={typeName}
            title={type?.displayName ?? typeName}
            actions={
              isAdmin && type && <Button onClick={() => setOpen({ type })}>Set up {type.displayName}</Button>
            }
          >
            <ul className="list">
              <li className="muted">
                {type?.description ?? "No skill that is offered now uses this type."}{" "}
                {ofType.length === 0 && "None is set up yet."}
              </li>
              {ofType.map((known) => (
                <li key={known.name} className="stack setting">
                  <div className="row">
                    <h3 className="grow truncate">{known.name}</h3>
                    {isAdmin && type && <Button onClick={() => setOpen({ type, known })}>Edit</Button>}
                    {isAdmin && known.usedBy.length === 0 && (
                      <DialogButton
                        kind="danger"
                        label="Remove"
                        title={`Remove ${known.name}?`}
                        submit={() => request(RemoveIntegrationDocument, { name: known.name })}
                      >
                        <p>Its secrets are removed too.</p>
                      </DialogButton>
                    )}
                  </div>
                  <ValueList kind={type} of={known} />
                  <div className="row muted small">
                    <span>
                      Changed by {known.updatedBy}, <Ago time={known.updatedAt} />.{" "}
                      {known.usedBy.length > 0 ? "Used by" : "Not in use."}
                    </span>
                    {known.usedBy.map((user) => (
                      <Link
                        key={labelOfConfiguration(user)}
                        className="badge"
                        to={skillPaths.skill(user.skill)}
                      >
                        {labelOfConfiguration(user)}
                      </Link>
                    ))}
                  </div>
                </li>
              ))}
            </ul>
          </Card>
        );
      })}
      {open && <IntegrationDialog {...open} all={all} onClose={() => setOpen(undefined)} />}
    </>
  );
}
