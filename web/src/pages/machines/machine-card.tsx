import type { ReactNode } from "react";
import { request } from "../../data/graphql.js";
import { useRole } from "../../data/session.js";
import { ForgetMachineDocument, type MachinesQuery } from "../../generated/graphql.js";
import { Link, useParams, withParams } from "../../router.js";
import { DialogButton } from "../../ui/dialog.js";
import { Icon } from "../../ui/icon.js";
import { Card } from "../../ui/page.js";
import { Table, type Column } from "../../ui/table.js";
import { counted } from "../../ui/text.js";
import { Ago } from "../../ui/time.js";

type Version = MachinesQuery["Registration"][number];

const figure = (count: number): ReactNode => (
  <span className={`figures ${count === 0 ? "muted" : ""}`}>{count.toLocaleString("en")}</span>
);

const columns: Column<Version>[] = [
  {
    title: "Version",
    cell: ({ version, active }) => (
      <div className="row">
        <code className="prose">{version}</code>
        {active && (
          <span className="badge" data-tone="info">
            Has the events
          </span>
        )}
      </div>
    ),
  },
  { title: "Replicas", cell: ({ replicas }) => figure(replicas) },
  { title: "Slots", cell: ({ slots }) => figure(slots) },
  { title: "Queued", cell: ({ queued }) => figure(queued) },
  {
    title: "Labels",
    wideOnly: true,
    cell: ({ labels }) => (
      <div className="row">
        {labels.map((label) => (
          <span key={label} className="badge">
            {label}
          </span>
        ))}
      </div>
    ),
  },
  {
    title: "While it is away",
    wideOnly: true,
    cell: ({ policy }) => (
      <span className="muted">{policy === "durable" ? "Events wait" : "No event waits"}</span>
    ),
  },
  {
    title: "Registered",
    wideOnly: true,
    cell: ({ registeredAt }) => (
      <span className="muted">
        <Ago time={registeredAt} />
      </span>
    ),
  },
];

/** `versions` has the latest first. */
export function MachineCard({ name, versions }: { name: string; versions: Version[] }): ReactNode {
  const showsAll = useParams().versions === name;
  const isAdmin = useRole("admin");
  const inUse = versions.filter(
    ({ active, replicas, queued }, index) => index === 0 || active || replicas + queued > 0,
  );
  const active = versions.find((version) => version.active);
  const isConnected = versions.some(({ replicas }) => replicas > 0);
  const isServed = active !== undefined && active.replicas > 0;
  const trouble = isConnected ? `Waiting for ${active?.version ?? "a version"}` : "Not connected";
  return (
    <div className="machine">
      <Card
        title={
          <span className="row">
            <Icon name="machine" />
            <span className="truncate">{name}</span>
            <span className="badge" data-tone={isServed ? "success" : active ? "warning" : "neutral"}>
              <Icon name={isServed ? "success" : active ? "alert" : "stopped"} />
              {isServed ? "Connected" : trouble}
            </span>
          </span>
        }
        actions={
          isAdmin &&
          active &&
          !isConnected && (
            <DialogButton
              kind="danger"
              label="Forget"
              title={`Forget ${name}?`}
              submit={() => request(ForgetMachineDocument, { name })}
            >
              <p>
                Do this for a machine that is gone for good. The events that wait for it are dropped, and its
                goals are canceled.
              </p>
            </DialogButton>
          )
        }
      >
        <Table
          label={`Versions of ${name}`}
          rows={showsAll ? versions : inUse}
          keyOf={({ id }) => id}
          columns={columns}
        />
        {versions.length > inUse.length && (
          <footer>
            <Link replace to={withParams({ versions: showsAll ? undefined : name })}>
              {showsAll ? "Hide" : "Show"} {counted(versions.length - inUse.length, "earlier version")}
            </Link>
          </footer>
        )}
      </Card>
    </div>
  );
}
