import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { AuditDocument, type AuditQuery } from "../../generated/graphql.js";
import { Link, useParams, withParams } from "../../router.js";
import { Filter } from "../../ui/form.js";
import { usePaging } from "../../ui/paging.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { Table, type Column } from "../../ui/table.js";
import { Ago } from "../../ui/time.js";

const PAGE_LENGTH = 50;

const columns: Column<AuditQuery["AuditEntry"][number]>[] = [
  {
    title: "When",
    cell: ({ ts }) => (
      <span className="muted">
        <Ago time={ts} />
      </span>
    ),
  },
  {
    title: "Who",
    cell: ({ actor }) => (
      <Link className="plain" to={withParams({ actor, page: undefined })}>
        {actor}
      </Link>
    ),
  },
  {
    title: "What",
    cell: ({ action, subject }) => (
      <div className="row">
        <Link className="badge" to={withParams({ action, page: undefined })}>
          {action}
        </Link>
        <span className="prose">{subject}</span>
      </div>
    ),
  },
];

export function AuditLog(): ReactNode {
  const { actor, action } = useParams();
  const { range, isFirst, rowsOf, pagerOf } = usePaging(PAGE_LENGTH);
  const query = useQuery(AuditDocument, { actor, action, ...range }, [LiveTopic.audit]);
  return (
    <>
      <div className="row" role="search">
        <Filter param="actor" label="Who" icon="person" resets="page" />
        <Filter param="action" label="Action" resets="page" />
      </div>
      <div className="card">
        <Loaded query={query}>
          {({ AuditEntry: entries }) => (
            <>
              {entries.length > 0 ? (
                <Table label="Audit log" rows={rowsOf(entries)} keyOf={({ id }) => id} columns={columns} />
              ) : actor || action || !isFirst ? (
                <Empty icon="search" title="No such entry">
                  <p>
                    Give the whole name of a key, or of an action such as <code>goal.approve</code>.
                  </p>
                </Empty>
              ) : (
                <Empty icon="file" title="Nothing has been changed yet">
                  <p>Approvals, commands and changes to these settings show here, with who made them.</p>
                </Empty>
              )}
              {pagerOf(entries)}
            </>
          )}
        </Loaded>
      </div>
    </>
  );
}
