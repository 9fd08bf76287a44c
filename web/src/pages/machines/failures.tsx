import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { request } from "../../data/graphql.js";
import { useRole } from "../../data/session.js";
import { useQuery } from "../../data/use-query.js";
import {
  FailingDeliveriesDocument,
  ListenerFailuresDocument,
  RedeliverDocument,
} from "../../generated/graphql.js";
import { ActionButton } from "../../ui/button.js";
import { Icon, type Tone } from "../../ui/icon.js";
import { Card } from "../../ui/page.js";
import { usePaging } from "../../ui/paging.js";
import { Loaded } from "../../ui/placeholders.js";
import { counted } from "../../ui/text.js";
import { Ago } from "../../ui/time.js";
import { toast } from "../../ui/toasts.js";

const PAGE_LENGTH = 20;

interface FailureProps {
  tone: Tone;
  name: string;
  facts: (string | null | false)[];
  time: number;
  reason: string | null;
  children?: ReactNode;
}

function Failure({ tone, name, facts, time, reason, children }: FailureProps): ReactNode {
  return (
    <li className="failure">
      <Icon name={tone === "danger" ? "failure" : "queued"} tone={tone} />
      <div className="stack tight grow">
        <p className="prose">
          <strong>{name}</strong>{" "}
          <span className="muted small">
            {facts.filter(Boolean).join(" · ")} · <Ago time={time} />
          </span>
        </p>
        <pre className="prose">{reason}</pre>
      </div>
      {children}
    </li>
  );
}

const AllWell = ({ children }: { children: ReactNode }): ReactNode => (
  <p className="padded muted">
    <Icon name="success" tone="success" /> {children}
  </p>
);

async function redeliver(ids?: string[]): Promise<void> {
  const { redeliver: count } = await request(RedeliverDocument, { ids });
  toast(`Queued ${counted(count, "delivery", "deliveries")} again`);
}

/** Those that were set aside, or else those that have failed and will be tried again. */
export function Deliveries({ setAside }: { setAside: boolean }): ReactNode {
  const { range, isFirst, rowsOf, pagerOf } = usePaging(PAGE_LENGTH, setAside ? "aside" : "retried");
  const query = useQuery(FailingDeliveriesDocument, { setAside, ...range }, [
    LiveTopic.machines,
    LiveTopic.work,
  ]);
  const mayRedeliver = useRole("operator") && setAside;
  const count = query.data?.Delivery.length ?? 0;
  const tone = setAside ? "danger" : "warning";
  if (!setAside && count === 0 && isFirst) return null;
  return (
    <Card
      title={setAside ? "Deliveries set aside" : "Deliveries being tried again"}
      tone={count > 0 ? tone : undefined}
      actions={
        mayRedeliver &&
        count > 1 && (
          <ActionButton icon="retry" action={redeliver}>
            Redeliver all
          </ActionButton>
        )
      }
    >
      <Loaded query={query}>
        {({ Delivery: deliveries }) => (
          <>
            {count === 0 && (
              <AllWell>
                {isFirst ? "None." : "No more."} An event is set aside once its handler has failed for about
                an hour.
              </AllWell>
            )}
            <ul className="list">
              {rowsOf(deliveries).map(({ id, operation, registration, failures, createdAt, reason }) => (
                <Failure
                  key={id}
                  tone={tone}
                  name={operation}
                  facts={[
                    `${registration.name} ${registration.version}`,
                    failures > 0 && counted(failures, "failure"),
                  ]}
                  time={createdAt}
                  reason={reason}
                >
                  {mayRedeliver && <ActionButton action={() => redeliver([id])}>Redeliver</ActionButton>}
                </Failure>
              ))}
            </ul>
            {pagerOf(deliveries)}
          </>
        )}
      </Loaded>
    </Card>
  );
}

export function ListenerFailures(): ReactNode {
  const { range, isFirst, rowsOf, pagerOf } = usePaging(PAGE_LENGTH, "failures");
  const query = useQuery(ListenerFailuresDocument, range, [LiveTopic.machines]);
  return (
    <Card title="Listener failures">
      <Loaded query={query}>
        {({ ListenerFailure: failures }) => (
          <>
            {failures.length === 0 && (
              <AllWell>{isFirst ? "None." : "No more."} A listener that throws or hangs shows here.</AllWell>
            )}
            <ul className="list">
              {rowsOf(failures).map(({ id, listener, kind, subject, registration, ts, message }) => (
                <Failure
                  key={id}
                  tone="danger"
                  name={listener}
                  facts={[kind, subject, registration]}
                  time={ts}
                  reason={message}
                />
              ))}
            </ul>
            {pagerOf(failures)}
          </>
        )}
      </Loaded>
    </Card>
  );
}
