import { forgeKind } from "../../forge/forges.js";
import {
  ConnectForgeDocument,
  DisconnectForgeDocument,
  ForgeConnectionsDocument,
} from "../../protocol/generated/cli.js";
import { printJson } from "../print/json.js";
import { colors, columns, counted, plain, print, printTable } from "../print/output.js";
import { setting } from "../settings.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { credentialsOf, type ConnectOptions } from "./credentials.js";

export async function connect(kindName: string, owners: string[], options: ConnectOptions): Promise<void> {
  const kind = forgeKind(kindName);
  const { graph } = findHub(options);
  const { id, appId, url = id === undefined ? setting(kind.variables.url) : undefined } = options;
  const input = {
    kind: kind.kind,
    id,
    url,
    owners,
    appId,
    ...(await credentialsOf(graph, kind, { ...options, url })),
  };
  const { connection, webhookSecret, ...connected } = (await graph.request(ConnectForgeDocument, { input }))
    .connectForge;

  if (options.json) return printJson({ connection, webhookSecret, ...connected });

  const warn = (text: string): string => `  ${colors.yellow("!")} ${plain(text)}`;
  print(
    plain(`Connected to ${connection.url} as "${connection.id}".`),
    ...connected.owners.flatMap(({ name, repos, webhookProblem }) => [
      plain(
        `  ${name}: ${counted(repos, "repository", "repositories")}${webhookProblem ? "" : ", and a webhook"}`,
      ),
      ...(webhookProblem ? [warn(`It has no webhook. ${webhookProblem}`)] : []),
    ]),
    ...(connected.owners.length === 0
      ? [warn("Install the app on an organisation, and its repositories will appear.")]
      : []),
    ...(connection.check?.lacks ?? []).map(warn),
  );
  if (!webhookSecret)
    return print("The next push gets goals. To give a branch its goals now: sdm replan OWNER/REPO@BRANCH");
  print(
    "",
    "Without a webhook, a push is found within 10 minutes, and pull requests and issues are not. To get one,",
    "connect single repositories as OWNER/REPO, or add it by hand in the forge's settings:",
    ...columns(
      [
        ["Address", connection.webhookUrl],
        ["Content type", "application/json"],
        ["Secret", webhookSecret],
        ["Events", "all"],
      ],
      "  ",
    ),
  );
}

export async function listConnections(options: HubOptions): Promise<void> {
  const { ForgeConnection: all } = await findHub(options).graph.request(ForgeConnectionsDocument);
  const shown = all.filter(({ state, repoCount }) => state !== "unset" || repoCount > 0);
  if (options.json) return printJson({ connections: shown });
  if (shown.length === 0) return print("No forge is connected. See: sdm connect --help");
  const rows = shown.map(({ id, url, state, settings, appId, owners, repoCount }) => {
    const how = {
      stored: appId ? `app ${appId}` : "token",
      environment: `from ${settings}`,
      disconnected: "disconnected",
      unset: "webhooks only",
    };
    return [id, url ?? "", how[state], counted(repoCount, "repository", "repositories"), owners.join(", ")];
  });
  printTable(["ID", "ADDRESS", "ACCESS", "HAS", "OWNERS"], rows);
}

export async function disconnect(id: string, options: HubOptions): Promise<void> {
  const { disconnectForge: left } = await findHub(options).graph.request(DisconnectForgeDocument, { id });
  if (options.json) return printJson({ disconnected: id, notes: left });
  print(...[`Disconnected "${id}". Its history is kept.`, ...left].map(plain));
}
