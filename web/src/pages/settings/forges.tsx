import { useState, type ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { request } from "../../data/graphql.js";
import { useQuery } from "../../data/use-query.js";
import { DisconnectForgeDocument, ForgeChecksDocument, ForgesDocument } from "../../generated/graphql.js";
import { ActionButton } from "../../ui/button.js";
import { DialogButton } from "../../ui/dialog.js";
import { Icon } from "../../ui/icon.js";
import { Card, Fact } from "../../ui/page.js";
import { Empty, Loaded, Notice } from "../../ui/placeholders.js";
import { counted, OutsideLink } from "../../ui/text.js";
import { toast } from "../../ui/toasts.js";
import { ConnectButton, ConnectedReport, type Connected, type Connection } from "./connect-forge.js";
import { Outcome, When } from "./parts.js";

interface Report {
  title: string;
  content: ReactNode;
}

const warningsOf = (sentences: string[]): ReactNode =>
  sentences.map((sentence) => (
    <Notice key={sentence} tone="warning">
      {sentence}
    </Notice>
  ));

export function Forges(): ReactNode {
  const query = useQuery(ForgesDocument, {}, [LiveTopic.audit]);
  const [report, setReport] = useState<Report>();
  const onConnected = (result: Connected): void =>
    setReport({
      title: `Connected to ${result.connection.url}`,
      content: <ConnectedReport result={result} />,
    });

  const check = async ({ id }: Connection): Promise<void> => {
    const found = (await request(ForgeChecksDocument, {})).ForgeConnection.find(
      (one) => one.id === id,
    )?.check;
    const problems = found ? [found.problem ?? [], found.lacks].flat() : ["It has no credentials."];
    if (problems.length === 0) toast(`${id} accepts its credentials`);
    else setReport({ title: `${id} needs attention`, content: warningsOf(problems) });
  };
  const disconnect = async ({ id }: Connection): Promise<void> => {
    const { disconnectForge: left } = await request(DisconnectForgeDocument, { id });
    if (left.length > 0) setReport({ title: `Disconnected ${id}`, content: warningsOf(left) });
  };

  return (
    <Card title="Forges" actions={<ConnectButton onDone={onConnected} />}>
      <Loaded query={query}>
        {({ ForgeConnection: all }) => {
          const connections = all.filter(({ state, repoCount }) => state !== "unset" || repoCount > 0);
          return connections.length > 0 ? (
            <ul className="list">
              {connections.map((connection) => (
                <Forge key={connection.id} connection={connection}>
                  {hasCredentials(connection) && (
                    <ActionButton action={() => check(connection)}>Test</ActionButton>
                  )}
                  <ConnectButton known={connection} onDone={onConnected} />
                  {connection.state === "stored" && (
                    <DialogButton
                      kind="danger"
                      label="Disconnect"
                      title={`Disconnect ${connection.id}?`}
                      submit={() => disconnect(connection)}
                    >
                      <p>
                        Its webhooks and credentials are deleted. The history of its repositories is kept.
                      </p>
                    </DialogButton>
                  )}
                </Forge>
              ))}
            </ul>
          ) : (
            <Empty icon="repo" title="No forge is connected">
              <p>
                Connect GitHub, Gitea or Forgejo. The hub imports your repositories and adds its own webhooks,
                and the next push gets goals.
              </p>
            </Empty>
          );
        }}
      </Loaded>
      {report && (
        <Outcome title={report.title} onClose={() => setReport(undefined)}>
          {report.content}
        </Outcome>
      )}
    </Card>
  );
}

const hasCredentials = ({ state }: Connection): boolean => state === "stored" || state === "environment";

function Forge({ connection, children }: { connection: Connection; children: ReactNode }): ReactNode {
  const { id, url, state, appId, settings, owners, repoCount, webhookUrl, changedAt, changedBy } = connection;
  const how = {
    stored: appId ? `Connected as app ${appId}` : "Connected with a token",
    environment: "Set in the environment",
    disconnected: "Disconnected",
    unset: "Webhooks only",
  };
  return (
    <li className="page-head">
      <div className="stack tight">
        <div className="row">
          <strong>{id}</strong>
          <span
            className="badge"
            data-tone={hasCredentials(connection) ? "success" : "neutral"}
            title={state === "environment" ? settings : undefined}
          >
            <Icon name={hasCredentials(connection) ? "success" : "skipped"} />
            {how[state]}
          </span>
          {changedAt && changedBy && <When time={changedAt} by={changedBy} />}
        </div>
        <div className="facts">
          {url && (
            <Fact icon="globe" label="Address">
              <OutsideLink url={url}>{url}</OutsideLink>
            </Fact>
          )}
          <Fact icon="repo" label="Repositories">
            {counted(repoCount, "repository", "repositories")}
            {owners.length > 0 && ` of ${owners.join(", ")}`}
          </Fact>
        </div>
        <span className="muted small prose">Webhooks go to {webhookUrl}</span>
      </div>
      <div className="row">{children}</div>
    </li>
  );
}
