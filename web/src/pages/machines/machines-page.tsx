import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { MachinesDocument } from "../../generated/graphql.js";
import { Card, Page } from "../../ui/page.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { Command } from "../../ui/text.js";
import { Deliveries, ListenerFailures } from "./failures.js";
import { MachineCard } from "./machine-card.js";
import "./machines.css";

const MAX_VERSIONS = 1_000;

export default function MachinesPage(): ReactNode {
  const query = useQuery(MachinesDocument, { first: MAX_VERSIONS }, [LiveTopic.machines, LiveTopic.work]);
  return (
    <Page title="Machines" facts="The programs that plan and run goals, and answer events and commands.">
      <Loaded query={query}>
        {({ Registration: versions, uncorrelatedWebhooks }) => (
          <>
            {versions.length === 0 && (
              <div className="card">
                <Empty icon="machine" title="No machine has registered">
                  <p>
                    Nothing is planned or run without one. Start it in the folder of your atomist.config.ts:
                  </p>
                  <Command text={`sdm start --hub ${location.origin}`} />
                </Empty>
              </div>
            )}
            {[...new Set(versions.map(({ name }) => name))].sort().map((name) => (
              <MachineCard
                key={name}
                name={name}
                versions={versions.filter((version) => version.name === name)}
              />
            ))}
            {uncorrelatedWebhooks.length > 0 && (
              <Card title="Webhooks that could not be read" tone="danger">
                <ul className="list">
                  {uncorrelatedWebhooks.map((reason, index) => (
                    <li key={index} className="prose">
                      {reason}
                    </li>
                  ))}
                </ul>
                <footer className="muted">They are kept, and tried again when the hub next starts.</footer>
              </Card>
            )}
            {versions.length > 0 && (
              <>
                <Deliveries setAside />
                <Deliveries setAside={false} />
                <ListenerFailures />
              </>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
