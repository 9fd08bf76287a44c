import { useState, type ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { request } from "../../data/graphql.js";
import { session } from "../../data/session.js";
import { useQuery } from "../../data/use-query.js";
import {
  CreateKeyDocument,
  KeysDocument,
  RevokeKeyDocument,
  type CreateKeyMutation,
  type KeysQuery,
  type Role,
} from "../../generated/graphql.js";
import { DialogButton } from "../../ui/dialog.js";
import { Field, type Submit } from "../../ui/form.js";
import { Card } from "../../ui/page.js";
import { Empty, Loaded, Notice } from "../../ui/placeholders.js";
import { Table, type Column } from "../../ui/table.js";
import { Command } from "../../ui/text.js";
import { Ago } from "../../ui/time.js";
import { listIn, Outcome, TextField, When } from "./parts.js";

const roles: Record<Role, string> = {
  viewer: "Reads.",
  operator: "Also approves, retries, cancels, replans and runs commands.",
  ci: "Reads, and reports builds, artifacts and custom events.",
  machine: "Reads, registers under its names, and gets the credentials of repositories.",
  admin: "Does everything, and changes these settings.",
};

const columns: Column<KeysQuery["ApiKey"][number]>[] = [
  {
    title: "Name",
    cell: ({ name, revokedAt }) =>
      revokedAt ? <span className="muted prose">{name}</span> : <strong className="prose">{name}</strong>,
  },
  {
    title: "Role",
    cell: ({ role, machines }) => (
      <>
        <span className="badge">{role}</span> <span className="muted">{machines.join(", ")}</span>
      </>
    ),
  },
  {
    title: "Created",
    wideOnly: true,
    cell: ({ createdAt, createdBy }) => <When time={createdAt} by={createdBy} />,
  },
  {
    title: "Actions",
    isUntitled: true,
    cell: ({ name, revokedAt }) => (
      <div className="row-actions">
        {revokedAt ? (
          <span className="muted">
            Revoked <Ago time={revokedAt} />
          </span>
        ) : (
          <DialogButton
            kind="danger"
            label="Revoke"
            title={`Revoke ${name}?`}
            submit={() => request(RevokeKeyDocument, { name })}
          >
            <p>Whoever uses it is signed out, and its machines are disconnected. This cannot be undone.</p>
            {name === session.get()?.name && <Notice tone="warning">You are signed in with this key.</Notice>}
          </DialogButton>
        )}
      </div>
    ),
  },
];

export function Keys(): ReactNode {
  const query = useQuery(KeysDocument, {}, [LiveTopic.audit]);
  const [made, setMade] = useState<CreateKeyMutation["createApiKey"]>();
  const create: Submit = async ({ name = "", role, machines }) => {
    const variables = { name: name.trim(), role: role as Role, machines: listIn(machines) };
    setMade((await request(CreateKeyDocument, variables)).createApiKey);
  };
  return (
    <Card
      title="Keys"
      actions={
        <DialogButton
          kind="primary"
          icon="plus"
          label="New key"
          title="New key"
          confirm="Create the key"
          submit={create}
        >
          <KeyFields />
        </DialogButton>
      }
    >
      <Loaded query={query}>
        {({ ApiKey: keys }) =>
          keys.length > 0 ? (
            <Table
              label="Keys"
              rows={keys.toSorted((one, other) => (one.revokedAt ?? 0) - (other.revokedAt ?? 0))}
              keyOf={({ id }) => id}
              columns={columns}
            />
          ) : (
            <Empty icon="lock" title="No keys have been made yet">
              <p>So far there is only the admin key that the hub started with.</p>
            </Empty>
          )
        }
      </Loaded>
      <footer className="muted">
        Give each person and machine a key of their own: approvals and the audit log carry its name.
      </footer>
      {made && (
        <Outcome title={`The key ${made.key.name}`} onClose={() => setMade(undefined)}>
          <p>Copy it now. The hub keeps only a hash, so it cannot be shown again.</p>
          <Command text={made.secret} />
        </Outcome>
      )}
    </Card>
  );
}

function KeyFields(): ReactNode {
  const [role, setRole] = useState<Role>("viewer");
  return (
    <>
      <TextField label="Name" name="name" required hint="For a person, their login on your forge." />
      <Field label="Role" hint={roles[role]}>
        <select name="role" value={role} onChange={({ target }) => setRole(target.value as Role)}>
          {Object.keys(roles).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </Field>
      {role === "machine" && (
        <TextField
          label="Machines"
          name="machines"
          required
          hint="The names that it may register under, with commas between."
        />
      )}
    </>
  );
}
