import type { AssembledMachine } from "../../machine/assemble.js";
import { chooseScheduler } from "../../machine/containers/choose-scheduler.js";
import { Container } from "../../machine/containers/container.js";
import { findEngine } from "../../machine/containers/docker/engine.js";
import { isLoopback, type KubernetesOptions } from "../../machine/containers/kubernetes/options.js";
import { schedulerNeeds, type SchedulerNeeds } from "../../machine/containers/scheduler.js";
import { codeOf, messageOf } from "../../support/errors.js";
import { setting } from "../settings.js";
import { failure, ok, skipped, warning, type Check, type Finding } from "./check.js";

export const containerCheck: Check = {
  name: "containers",
  async run({ options, machine: loading, connection }) {
    const machine = await loading.catch(() => undefined);
    const goals = machine?.goals.filter((goal) => goal instanceof Container) ?? [];
    // What no goal is known to need is only worth a warning.
    const complain: typeof failure =
      goals.length > 0
        ? failure
        : (message, fix) => warning(message, `${fix} No goal is known to need that yet.`);
    const hubUrl = await connection.then(
      (hub) => hub.hubUrl,
      () => options.hub ?? setting("SDM_HUB_URL"),
    );
    const findings = distinctNeeds(goals, machine).map(async (needs) => {
      if (!needs) return [skipped("A scheduler of your own is not checked.")];
      if (needs.kind === "kubernetes") return jobFindings(needs.options, hubUrl, complain);
      return [await engineFinding(needs.command, complain)];
    });
    return (await Promise.all(findings)).flat();
  },
};

/** With no goals, those of the scheduler that one would get. */
function distinctNeeds(goals: Container[], machine?: AssembledMachine): (SchedulerNeeds | undefined)[] {
  const configuration = machine?.configuration ?? { sdm: {} };
  const all = (goals.length > 0 ? goals : [new Container()]).map((goal) =>
    schedulerNeeds.get(chooseScheduler(goal, configuration)),
  );
  return [...new Map(all.map((needs) => [JSON.stringify(needs), needs])).values()];
}

async function engineFinding(command: string | undefined, complain: typeof failure): Promise<Finding> {
  try {
    const engine = await findEngine(command, new AbortController().signal);
    return ok(`The engine of ${engine.command} answers.`);
  } catch (error) {
    return codeOf(error) === "unavailable"
      ? complain(messageOf(error), "Check too that this user may use the engine's socket.")
      : complain("Neither docker nor podman is on PATH.", "Install one, for container goals to run here.");
  }
}

function jobFindings(
  { image, hubUrl: jobHubUrl }: KubernetesOptions,
  machineHubUrl: string | undefined,
  complain: typeof failure,
): Finding[] {
  const imageFinding = image
    ? ok(`Jobs fetch and finish in ${image}.`)
    : complain("Jobs have no image to fetch with.", "Set SDM_JOB_IMAGE to an image that has sdm and git.");
  const hubUrl = jobHubUrl ?? machineHubUrl;
  const fix = "Set SDM_JOB_HUB_URL to the hub's Service.";
  if (hubUrl === undefined || !URL.canParse(hubUrl)) {
    return [imageFinding, warning("It is not known where Jobs will find the hub.", fix)];
  }
  return [
    imageFinding,
    isLoopback(hubUrl)
      ? complain(`A Pod cannot reach the hub at ${hubUrl}.`, fix)
      : ok(`Jobs will look for the hub at ${hubUrl}.`),
  ];
}
