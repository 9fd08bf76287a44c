import {
  ForgeChecksDocument,
  HubStatusDocument,
  type ForgeChecksQuery,
} from "../../protocol/generated/cli.js";
import { codeOf, messageOf } from "../../support/errors.js";
import { counted, shellWord } from "../print/output.js";
import { setting } from "../settings.js";
import { failure, hubCheck, ok, skipped, warning, type Check, type Finding } from "./check.js";

/** `config` is what finding a hub throws when there is no key for it. */
const isAboutKey = (error: unknown): boolean => ["unauthenticated", "config"].includes(codeOf(error) ?? "");

export const reachableCheck: Check = {
  name: "hub",
  async run({ options, connection }) {
    try {
      const { hubUrl, viewer } = await connection;
      return [ok(`${hubUrl} serves the workspace ${viewer.workspace}.`)];
    } catch (error) {
      if (isAboutKey(error)) return [skipped("It needs a key.")];
      const isExpected = options.hub ?? options.data ?? setting("SDM_HUB_URL");
      return isExpected
        ? [failure(messageOf(error), "Start it with sdm start, or correct --hub, --data or SDM_HUB_URL.")]
        : [warning(messageOf(error), "Only sdm plan and sdm run work without one.")];
    }
  },
};

export const keyCheck: Check = {
  name: "key",
  async run({ connection }) {
    try {
      const { viewer } = await connection;
      return [ok(`"${viewer.name}" has the ${viewer.role} role.`)];
    } catch (error) {
      const fix = "Set SDM_API_KEY. An admin makes a key with: sdm key create NAME --role viewer";
      return [isAboutKey(error) ? failure(messageOf(error), fix) : skipped("It needs a hub.")];
    }
  },
};

export const machinesCheck = hubCheck("machines", async ({ graph, hubUrl }) => {
  const { Registration, Delivery } = await graph.request(HubStatusDocument);
  const start = `sdm start --hub ${hubUrl}`;
  const active = Registration.filter((machine) => machine.active);
  if (active.length === 0)
    return [failure("None is registered, so pushes get no goals.", `Start one: ${start}`)];
  return [
    ...active.map(({ name, version, replicas, slots, queued }) =>
      replicas > 0
        ? ok(`${name} ${version}: ${counted(replicas, "replica")}, ${counted(slots, "slot")}.`)
        : failure(
            `${name} ${version} is not connected, with ${counted(queued, "event")} waiting.`,
            `Start it (${start}), or if it is gone for good: sdm forget ${shellWord(name)}`,
          ),
    ),
    ...Delivery.map(({ id, operation, registration, reason, setAside }) =>
      warning(
        `${operation} failed on ${registration.name}: ${reason}`,
        setAside ? `Mend that, and then: sdm redeliver ${id}` : "Mend that. The hub tries again by itself.",
      ),
    ),
  ];
});

export const reposCheck = hubCheck("repositories", async ({ graph }) => {
  const { Repo } = await graph.request(HubStatusDocument);
  if (Repo.length === 0) return [ok("The hub reports no problem with any.")];
  return Repo.map(({ owner, name, problem }) =>
    warning(
      `${owner}/${name} cannot be read: ${problem}`,
      `Give the hub access. If it was watched and is gone: sdm unwatch ${shellWord(`${owner}/${name}`)}`,
    ),
  );
});

export const forgesCheck = hubCheck("forges", async ({ graph, viewer }) => {
  if (viewer.role !== "admin") return [skipped("It needs a key with the admin role.")];
  const { ForgeConnection: all } = await graph.request(ForgeChecksDocument);
  const inUse = all.filter(({ state, check, repoCount }) => check ?? (state === "unset" && repoCount > 0));
  if (inUse.length > 0)
    return inUse.flatMap((connection) => [...accessOf(connection), webhooksOf(connection)]);
  return [
    warning(
      "None is connected, so only repositories added with sdm watch get goals.",
      "See: sdm connect --help",
    ),
  ];
});

type Connection = ForgeChecksQuery["ForgeConnection"][number];

function accessOf({ id, kind, apiUrl, state, settings, appId, check }: Connection): Finding[] {
  const connect = `sdm connect ${kind} --id ${id}`;
  const fix =
    state === "stored"
      ? `Give it new credentials: ${connect}`
      : `Start the hub with the right ${settings}, or run: ${connect}`;
  if (!apiUrl) return [failure(`${id} has no address, so its repositories cannot be fetched.`, fix)];
  if (!check) return [warning(`${id} has no token, so it is not polled and gets no commit statuses.`, fix)];
  if (check.problem) return [failure(`${id} at ${apiUrl}: ${check.problem}`, fix)];
  return [
    ok(`${id} at ${apiUrl} accepts the ${appId ? "app's key" : "token"}.`),
    ...check.lacks.map((advice) => warning(`The app of ${id} is not fully set up.`, advice)),
  ];
}

function webhooksOf({ id, kind, webhookUrl, hasWebhookSecret }: Connection): Finding {
  if (hasWebhookSecret) return ok(`Signed webhooks are taken at ${webhookUrl}.`);
  const fix = `Run "sdm connect ${kind}", or start the hub with SDM_WEBHOOK_SECRET and add a webhook to ${webhookUrl}.`;
  return failure(`Webhooks from ${id} are refused, as the hub has no secret for them.`, fix);
}
