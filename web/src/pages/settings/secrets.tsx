import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { request } from "../../data/graphql.js";
import { useQuery } from "../../data/use-query.js";
import {
  RemoveSecretDocument,
  SecretsDocument,
  SetSecretDocument,
  type SecretScope,
  type SecretsQuery,
} from "../../generated/graphql.js";
import { DialogButton } from "../../ui/dialog.js";
import { Field, type Submit } from "../../ui/form.js";
import { Icon } from "../../ui/icon.js";
import { Card } from "../../ui/page.js";
import { Empty, Loaded, Notice } from "../../ui/placeholders.js";
import { Table, type Column } from "../../ui/table.js";
import { toast } from "../../ui/toasts.js";
import { TextField, When } from "./parts.js";

const scopeOf = ({ repo, branch, tag, environment }: SecretScope): SecretScope =>
  Object.fromEntries(
    Object.entries({ repo, branch, tag, environment }).flatMap(([limit, text]) =>
      text?.trim() ? [[limit, text.trim()]] : [],
    ),
  );

async function save(name: string, value: string, scope: SecretScope): Promise<void> {
  // A token is often copied with the end of its line.
  await request(SetSecretDocument, { name, value: value.replace(/^(.*)\n$/, "$1"), scope: scopeOf(scope) });
  toast(`Saved ${name}`);
}

const add: Submit = ({ name = "", value = "", ...scope }) => save(name.trim(), value, scope);

/** Not a password box, which would drop the line breaks of a private key. */
const valueField = (
  <Field label="Value" hint="Nobody can read it back.">
    <textarea
      name="value"
      className="mono"
      rows={3}
      required
      autoComplete="off"
      autoCapitalize="none"
      spellCheck={false}
    />
  </Field>
);

const columns: Column<SecretsQuery["Secret"][number]>[] = [
  {
    title: "Secret",
    cell: ({ name, scope, decryptable }) => (
      <div className="stack tight">
        <strong className="mono prose">{name}</strong>
        <span className="muted small prose">For {scope}</span>
        {!decryptable && (
          <span className="small">
            <Icon name="alert" tone="danger" /> It was encrypted with a key that this hub lacks. Replace it.
          </span>
        )}
      </div>
    ),
  },
  { title: "Set", wideOnly: true, cell: ({ setAt, setBy }) => <When time={setAt} by={setBy} /> },
  {
    title: "Actions",
    isUntitled: true,
    cell: ({ name, ...secret }) => (
      <div className="row-actions">
        <DialogButton
          label="Replace"
          title={`Replace ${name}`}
          submit={({ value = "" }) => save(name, value, secret)}
        >
          <p className="muted prose">For {secret.scope}</p>
          {valueField}
        </DialogButton>
        <DialogButton
          kind="danger"
          label="Remove"
          title={`Remove ${name}?`}
          submit={() => request(RemoveSecretDocument, { name, scope: scopeOf(secret) })}
        >
          <p className="prose">This removes its value for {secret.scope}, and cannot be undone.</p>
        </DialogButton>
      </div>
    ),
  },
];

export function Secrets(): ReactNode {
  const query = useQuery(SecretsDocument, {}, [LiveTopic.audit, LiveTopic.machines]);
  const unconfined = query.data?.Secret.length ? query.data.unconfinedMachines : [];
  return (
    <>
      {unconfined.length > 0 && (
        <Notice tone="warning">
          The goals of {unconfined.join(", ")} run on the hub’s host with no sandbox, so whoever can push a
          commit can read every secret.
        </Notice>
      )}
      <Card
        title="Secrets"
        actions={
          <DialogButton
            kind="primary"
            icon="plus"
            label="New secret"
            title="New secret"
            confirm="Save"
            submit={add}
          >
            <TextField label="Name" name="name" required placeholder="NPM_TOKEN" />
            {valueField}
            <p className="muted">Which goals may have it. An empty field sets no limit.</p>
            <div className="field-pair">
              <TextField label="Repositories" name="repo" placeholder="acme/*" />
              <TextField label="Environment" name="environment" placeholder="production" />
              <TextField label="Branches" name="branch" placeholder="main" />
              <TextField label="Tags" name="tag" placeholder="v*" />
            </div>
          </DialogButton>
        }
      >
        <Loaded query={query}>
          {({ Secret: secrets }) =>
            secrets.length > 0 ? (
              <Table
                label="Secrets"
                rows={secrets}
                keyOf={({ name, scope }) => `${name} ${scope}`}
                columns={columns}
              />
            ) : (
              <Empty icon="lock" title="No secrets yet">
                <p>
                  The hub keeps them encrypted, gives each only to the goals that name it, and masks it in
                  their logs.
                </p>
              </Empty>
            )
          }
        </Loaded>
      </Card>
    </>
  );
}
