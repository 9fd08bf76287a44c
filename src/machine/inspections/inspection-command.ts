import type { Project, RepoRef } from "../../project/project.js";
import { escapeChat } from "../chat/markup.js";
import { Command, type CommandDetails, type CommandListenerInvocation } from "../commands/command.js";
import type { ParameterDefinitions, ParametersOf } from "../commands/parameter-definitions.js";
import { eachRepo, type FleetRun } from "../fleet/each-repo.js";
import { abridged, asPlainCommand, fleetOf, setting, withinLimit } from "../fleet/fleet-command.js";
import { NO_LOG } from "../fleet/on-commit.js";
import { gateOf, selectTargets, TARGET_PARAMETERS, type RepoFilters } from "../fleet/selection.js";
import type { HandlerResult } from "../handlers/handler.js";
import type { ProjectInvocation } from "../transforms/registration.js";
import { inspectRepo, type InspectionOutcome } from "./inspect-repo.js";
import { describeInspections, problemsIn, summaryOf, tableOf } from "./report.js";

/** Reads a project. Whatever it changes is thrown away. */
export type CodeInspection<Result = unknown, Parameters = unknown> = (
  project: Project,
  invocation: ProjectInvocation<Parameters>,
) => Result | Promise<Result>;

export interface CodeInspectionResult<Result = unknown> {
  repoId: RepoRef;
  result: Result;
}

export interface CodeInspectionRegistration<
  Result = unknown,
  Parameters = Record<string, unknown>,
  Definitions = ParameterDefinitions,
>
  extends CommandDetails, RepoFilters {
  parameters?: Definitions;
  inspection: CodeInspection<Result, Parameters>;
  /** Called once, with every result. In chat it takes the place of the table. */
  onInspectionResults?(
    this: void,
    results: CodeInspectionResult<Result>[],
    invocation: CommandListenerInvocation<Parameters>,
  ): unknown;
  /** Starts in a working copy. Otherwise an inspection that turns out to need one is started again in one. */
  workingCopy?: boolean;
}

/** Gives an inspection that stands apart from `addCodeInspectionCommand` the types of its parameters. */
export const codeInspection = <Result, const Definitions extends ParameterDefinitions = Record<never, never>>(
  registration: CodeInspectionRegistration<Result, ParametersOf<Definitions>, Definitions>,
): CodeInspectionRegistration<Result, ParametersOf<Definitions>> => registration;

const KIND = {
  name: "inspection",
  parameters: TARGET_PARAMETERS,
  settings: {
    inspection: setting.function,
    onInspectionResults: setting.function.optional(),
    projectTest: setting.function.optional(),
    repoFilter: setting.function.optional(),
    workingCopy: setting.flag.optional(),
  },
};

export class InspectionCommand extends Command {
  constructor(readonly registration: CodeInspectionRegistration) {
    super(
      asPlainCommand(registration, KIND, (invocation) => this.#answer(invocation)),
      "inspection",
    );
  }

  run(invocation: CommandListenerInvocation, run: FleetRun<InspectionOutcome>): Promise<InspectionOutcome[]> {
    const { inspection, workingCopy } = this.registration;
    const { signal } = invocation;
    const gate = gateOf(this.registration, invocation.parameters);
    return eachRepo(run.targets, { ...run, signal }, async (target) => {
      const options = {
        ...gate,
        mirrors: run.mirrors,
        signal,
        workingCopy,
        progressLog: run.logOf?.(target) ?? NO_LOG,
      };
      const outcome = await inspectRepo(target, options, (project, equip) =>
        inspection(project, equip(invocation)),
      );
      run.onResult?.(outcome);
      return outcome;
    });
  }

  async finish(outcomes: InspectionOutcome[], invocation: CommandListenerInvocation): Promise<void> {
    const inspected = outcomes.filter((outcome) => outcome.kind === "inspected");
    await this.registration.onInspectionResults?.(
      inspected.map(({ repoId, result }) => ({ repoId, result })),
      invocation,
    );
  }

  async #answer(invocation: CommandListenerInvocation): Promise<HandlerResult> {
    const { fleet, mirrors } = fleetOf(invocation);
    const outcomes = await this.run(invocation, {
      mirrors,
      targets: await selectTargets(fleet, invocation.parameters),
    });
    invocation.signal.throwIfAborted();
    const summary = summaryOf(outcomes);
    const rows = this.registration.onInspectionResults ? [] : tableOf(outcomes);
    const lines = [
      `${this.name}: ${describeInspections(summary)}`,
      ...rows.map((row) => row.join(" | ")),
      ...problemsIn(outcomes),
    ];
    await invocation.addressChannels(escapeChat(abridged(lines)));
    await this.finish(outcomes, invocation);
    return { code: summary.failed > 0 ? 1 : 0, data: { summary, ...withinLimit(outcomes) } };
  }
}
