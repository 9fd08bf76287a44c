import { useState, type ReactNode } from "react";
import { request } from "../../data/graphql.js";
import {
  ConnectForgeDocument,
  type ConnectForgeMutation,
  type ForgesQuery,
} from "../../generated/graphql.js";
import { DialogButton } from "../../ui/dialog.js";
import { Field, type Submit } from "../../ui/form.js";
import { Notice } from "../../ui/placeholders.js";
import { Command, counted } from "../../ui/text.js";
import { listIn, TextField } from "./parts.js";

export type Connection = ForgesQuery["ForgeConnection"][number];
export type Connected = ConnectForgeMutation["connectForge"];

const ways = { github: "GitHub, with a token", app: "GitHub, as an app", gitea: "Gitea or Forgejo" };

/** Makes a connection, or with `known` changes that one. */
export function ConnectButton({
  known,
  onDone,
}: {
  known?: Connection;
  onDone: (result: Connected) => void;
}): ReactNode {
  const submit: Submit = async ({ way, owners, ...texts }) => {
    const given = Object.fromEntries(
      Object.entries(texts).flatMap(([name, text]) => (text?.trim() ? [[name, text.trim()]] : [])),
    );
    const input = {
      ...given,
      kind: way === "gitea" ? "gitea" : "github",
      id: known?.id,
      owners: listIn(owners),
    };
    onDone((await request(ConnectForgeDocument, { input })).connectForge);
  };
  const label = !known ? "Connect a forge" : known.state === "stored" ? "Change" : "Connect";
  return (
    <DialogButton
      kind={known ? undefined : "primary"}
      icon={known ? undefined : "plus"}
      label={label}
      title={known ? `${label} ${known.id}` : label}
      confirm="Connect"
      submit={submit}
    >
      <ConnectionFields known={known} />
    </DialogButton>
  );
}

function ConnectionFields({ known }: { known: Connection | undefined }): ReactNode {
  const [way, setWay] = useState(known?.appId ? "app" : (known?.kind ?? "github"));
  const isGitea = way === "gitea";
  const keeps = known?.state === "stored" && (way === "app") === Boolean(known.appId);
  const secretHint = keeps
    ? "Leave it empty to keep the stored one."
    : "It is stored encrypted, and never shown.";
  return (
    <>
      <Field label="Forge">
        <select name="way" value={way} onChange={({ target }) => setWay(target.value)}>
          {Object.entries(ways)
            .filter(([name]) => !known || (name === "gitea") === (known.kind === "gitea"))
            .map(([name, label]) => (
              <option key={name} value={name}>
                {label}
              </option>
            ))}
        </select>
      </Field>
      <TextField
        label="Address"
        name="url"
        type="url"
        required={isGitea}
        defaultValue={(known?.kind === "gitea" ? known.url : known?.apiUrl) ?? ""}
        placeholder={isGitea ? "https://git.example.com" : "https://github.example.com/api/v3"}
        hint={!isGitea && "That of GitHub Enterprise’s API. Leave it empty for github.com."}
      />
      <TextField
        label="Owners"
        name="owners"
        required={way !== "app" && !known}
        defaultValue={known?.owners.join(", ")}
        placeholder="acme, tools/scripts"
        hint={`Organisations, users or single repositories.${way === "app" ? " By default, wherever the app is installed." : ""}`}
      />
      {way === "app" ? (
        <>
          <TextField label="App id" name="appId" required defaultValue={known?.appId ?? ""} />
          <Field label="Private key" hint={secretHint}>
            <textarea
              name="privateKey"
              className="mono"
              rows={3}
              required={!keeps}
              autoComplete="off"
              spellCheck={false}
            />
          </Field>
        </>
      ) : (
        <TextField label="Token" name="token" type="password" required={!keeps} hint={secretHint} />
      )}
    </>
  );
}

export function ConnectedReport({
  result: { connection, owners, webhookSecret },
}: {
  result: Connected;
}): ReactNode {
  const warnings = [
    ...owners.flatMap(({ name, webhookProblem }) =>
      webhookProblem ? `${name} has no webhook. ${webhookProblem}` : [],
    ),
    ...(owners.length === 0 ? ["Install the app on an organisation, and its repositories will appear."] : []),
    ...(connection.check?.lacks ?? []),
  ];
  return (
    <>
      {owners.map(({ name, repos, webhookProblem }) => (
        <p key={name}>
          <strong>{name}</strong>: {counted(repos, "repository", "repositories")}
          {!webhookProblem && ", and a webhook"}
        </p>
      ))}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {webhookSecret ? (
        <>
          <p>
            Add a webhook in the forge’s settings, for all events and as JSON, with this address and secret:
          </p>
          <Command text={connection.webhookUrl} />
          <Command text={webhookSecret} />
        </>
      ) : (
        <p className="muted">The next push gets goals.</p>
      )}
    </>
  );
}
