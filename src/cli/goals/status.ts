import type { GraphClient } from "../../client/graph-client.js";
import {
  FindSetsDocument,
  HubStatusDocument,
  ListenerFailuresDocument,
  type HubStatusQuery,
  type ListenerFailuresQuery,
  type ShownSetFragment,
} from "../../protocol/generated/cli.js";
import { SdmError } from "../../support/errors.js";
import { goalJson, setLines, slugOf, triggerJson } from "../print/goals.js";
import { printJson } from "../print/json.js";
import { colors, columns, counted, plain, print, shellWord } from "../print/output.js";
import { findHub } from "../remote/find-hub.js";
import { forkLine, waitingForks } from "./forks.js";
import { findTarget, type Target } from "../remote/target.js";
import { findSets, goalsOf, noGoalsFor, standingSets, type TargetOptions } from "./find-goals.js";
import { setsAtRest, wentWrong } from "./wait.js";

export interface StatusOptions extends TargetOptions {
  limit: number;
  wait?: boolean;
}

type Machine = HubStatusQuery["Registration"][number];
type Failure = ListenerFailuresQuery["ListenerFailure"][number];

const DAY_MS = 24 * 60 * 60_000;

export async function status(text: string | undefined, options: StatusOptions): Promise<void> {
  if (options.wait && text === undefined) {
    throw new SdmError("usage", "Say which commit to wait for, as in: sdm status . --wait");
  }
  const { graph, hubUrl } = findHub(options);
  const target = text === undefined ? undefined : await findTarget(graph, text);
  const found = await setsToShow(graph, target, options);
  const hasFailed = found.some(({ error, goals }) => error !== null || goals.some(wentWrong));
  if (options.wait && hasFailed) process.exitCode = 1;

  const overview = await graph.request(HubStatusDocument);
  const { ListenerFailure: failures } = await graph.request(ListenerFailuresDocument, {
    since: Date.now() - DAY_MS,
  });
  const sets = found.filter(({ task, goals }) => !task || goals.length > 0).slice(0, options.limit);
  const machines = overview.Registration.filter(
    ({ active, replicas, queued }) => active || replicas > 0 || queued > 0,
  );
  const forks = await waitingForks(graph, target);
  const { workspace } = overview.viewer;

  if (options.json) {
    const problems = {
      deliveries: overview.Delivery,
      listeners: failures,
      repos: overview.Repo,
      webhooks: overview.uncorrelatedWebhooks,
    };
    return printJson({ hub: hubUrl, workspace, machines, problems, forks, goalSets: sets.map(setJson) });
  }
  if (!target)
    print(
      `Hub ${hubUrl}, workspace ${workspace}`,
      ...machineLines(machines),
      ...problemLines(overview, failures),
      "",
    );
  if (forks.length > 0) print(...forks.map(forkLine), "");
  else if (sets.length === 0)
    print(
      target
        ? noGoalsFor(target)
        : "No goals yet. They come with a push to a repository that sdm repos lists.",
    );
  print(...sets.flatMap((set, index) => [...(index > 0 ? [""] : []), ...setLines(set)]));
  const failed = goalsOf(standingSets(sets)).find(({ goal }) => goal.state === "failure");
  if (failed) print("", `For the logs of what failed: sdm logs ${shellWord(slugOf(failed.set))}`);
}

async function setsToShow(
  graph: GraphClient,
  target: Target | undefined,
  options: StatusOptions,
): Promise<ShownSetFragment[]> {
  if (target) return (options.wait ? setsAtRest : findSets)(graph, target, options);
  const { limit: first, branch, machine: registration } = options;
  return (await graph.request(FindSetsDocument, { first, branch, registration })).SdmGoalSet;
}

function machineLines(machines: Machine[]): string[] {
  if (machines.length === 0)
    return [
      colors.yellow("No machine is registered, so pushes get no goals. Start one: sdm start --hub URL"),
    ];
  const rows = machines.map(({ name, version, policy, active, replicas, slots, queued }) => [
    plain(`${name} ${version}`),
    policy,
    active ? "gets events" : "taken over",
    replicas > 0
      ? `${counted(replicas, "replica")}, ${counted(slots, "slot")}`
      : colors.yellow("not connected"),
    queued > 0 ? `${counted(queued, "event")} waiting` : "",
  ]);
  return columns(rows, "  ");
}

/** One line for each listener, with its latest failure. */
function failureLines(newestFirst: Failure[]): string[] {
  const nameOf = ({ kind, listener, registration }: Failure): string =>
    `${kind} listener ${listener} of ${registration}`;
  const names = newestFirst.map(nameOf);
  return newestFirst
    .filter((failure, index) => names.indexOf(nameOf(failure)) === index)
    .map((latest) => {
      const times = counted(names.filter((name) => name === nameOf(latest)).length, "time");
      const subject = latest.subject ? `, last on ${latest.subject}` : "";
      return `${nameOf(latest)} failed ${times} in the past day${subject}: ${latest.message.split("\n")[0]}`;
    });
}

function problemLines(
  { Delivery, Repo, uncorrelatedWebhooks }: HubStatusQuery,
  failures: Failure[],
): string[] {
  const lines = [
    ...uncorrelatedWebhooks.map((problem) => `A webhook is set aside until the next start: ${problem}`),
    ...Repo.map(({ owner, name, problem }) => `${owner}/${name} cannot be read: ${problem}`),
    ...failureLines(failures),
    ...Delivery.map(
      ({ id, operation, registration, reason, setAside }) =>
        `${operation} for ${registration.name} ${setAside ? `is set aside (sdm redeliver ${id})` : "will be tried again"}: ${reason}`,
    ),
  ];
  return lines.map((line) => `  ${colors.yellow("!")} ${plain(line)}`);
}

function setJson(set: ShownSetFragment): object {
  const { replan, pending, error, goals } = set;
  return { ...triggerJson(set), replan, pending, error, goals: goals.map(goalJson) };
}
