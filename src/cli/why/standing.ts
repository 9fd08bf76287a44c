import type { HubStatusQuery, ShownGoalFragment, ShownSetFragment } from "../../protocol/generated/cli.js";
import { hasEnded } from "../../protocol/goals/goal-states.js";
import { slugOf } from "../print/goals.js";
import { counted, shellWord } from "../print/output.js";

/** Why a planned goal is in its state, followed back to the goals that hold it up. */
export function standingOf(goal: ShownGoalFragment, set: ShownSetFragment, hub: HubStatusQuery): string[] {
  const chain = new Set([goal]);
  const sentences: string[] = [];
  for (const link of chain) {
    const awaited = set.goals.filter(({ uniqueName }) =>
      link.preConditions.some((it) => it.uniqueName === uniqueName),
    );
    const holders = awaited.filter(
      ({ state }) => state !== "success" && hasEnded(state) === hasEnded(link.state),
    );
    const isHeld = holders.length > 0 && link.attempts.length === 0 && !canceledBy(link);
    if (!isHeld) {
      sentences.push(ownStanding(link, set, hub));
      continue;
    }
    const verb = hasEnded(link.state) ? "did not run, as it waited for" : "is waiting for";
    sentences.push(`${link.uniqueName} ${verb} ${holders.map(({ uniqueName }) => uniqueName).join(", ")}.`);
    for (const holder of holders) chain.add(holder);
  }
  return sentences;
}

const canceledBy = ({ state, provenance }: ShownGoalFragment): string | undefined =>
  state === "canceled" ? provenance.findLast(({ action }) => action === "cancel")?.userId : undefined;

function ownStanding(goal: ShownGoalFragment, set: ShownSetFragment, hub: HubStatusQuery): string {
  const { uniqueName: name, state, attempts } = goal;
  const description = goal.description.replace(/\.$/, "");
  const command = (verb: string): string => `sdm ${verb} ${shellWord(slugOf(set))} ${shellWord(name)}`;
  const log = attempts.length > 0 ? ` Its log: ${command("logs")}` : "";
  switch (state) {
    case "waiting_for_pre_approval":
      return `${name} is waiting for approval to start: ${command("approve")}`;
    case "waiting_for_approval":
      return `${name} has run, and is waiting for approval: ${command("approve")}`;
    case "pre_approved":
    case "approved":
      return `${name} was approved, and is waiting for the config's voters. ${capacityOf(set, hub)}`;
    case "requested":
      return `${name} is ready to run (${description}). ${capacityOf(set, hub)}`;
    case "in_process":
      return attempts.at(-1)?.endedAt === null
        ? `${name} is running.${log}`
        : `${name} has started, and is waiting to be told that it is done (${description}).`;
    case "success":
      return `${name} ran, and succeeded.`;
    case "failure":
      return `${name} failed (${description}).${log}`;
    case "canceled":
      return `${name} was canceled${canceledBy(goal) ? ` by ${canceledBy(goal)}` : ""} (${description}).`;
    default:
      return `${name} is ${state} (${description}).${log}`;
  }
}

function capacityOf({ registration }: ShownSetFragment, { Registration }: HubStatusQuery): string {
  const connected = Registration.filter(({ name, replicas }) => name === registration && replicas > 0);
  const slots = connected.reduce((sum, machine) => sum + machine.slots, 0);
  return connected.length === 0
    ? `The machine ${registration} is not connected. Start it: sdm start --hub URL`
    : `The machine ${registration} is connected, with ${counted(slots, "slot")} for all its goals.`;
}

/** What may keep a stored push from having a plan. */
export function whyNoPlan({ Registration, Delivery }: HubStatusQuery, only: string | undefined): string[] {
  const machines = Registration.filter(({ name, active }) => active && (only ?? name) === name);
  if (machines.length === 0) {
    const none = only === undefined ? "No machine" : `No machine named ${only}`;
    return [`${none} is registered. One that starts later gets only later pushes: sdm start --hub URL`];
  }
  return machines.flatMap(({ name, replicas, queued }) => {
    const failing = Delivery.filter(
      ({ registration, operation }) => registration.name === name && operation.startsWith("Plan"),
    ).map(({ id, reason, setAside }) => {
      const next = setAside ? `is set aside (sdm redeliver ${id})` : "will be tried again";
      return `${name} failed to plan an event, which ${next}: ${reason}`;
    });
    if (queued > 0 && replicas === 0) {
      const waiting = counted(queued, "event");
      return [`${name} is not connected, with ${waiting} waiting. Start it: sdm start --hub URL`, ...failing];
    }
    if (failing.length > 0) return failing;
    return queued > 0
      ? `${name} is connected, and still has ${counted(queued, "event")} to handle.`
      : `${name} has no event waiting, so it was not registered then, or had no rules.`;
  });
}
