import type { InspectionOutcome } from "../../machine/inspections/inspect-repo.js";
import type { InspectionCommand } from "../../machine/inspections/inspection-command.js";
import { describeInspections, problemsIn, summaryOf, tableOf } from "../../machine/inspections/report.js";
import { printJson } from "../print/json.js";
import { columns, plain, print, remark } from "../print/output.js";
import {
  givenBy,
  loadCommand,
  localInvocation,
  onRepos,
  splitRepos,
  targetParameters,
  type FleetOptions,
} from "./local-run.js";

export async function inspect(name: string, ...args: [string[], FleetOptions]): Promise<void> {
  const [words, options] = splitRepos(...args);
  const given = givenBy(words, targetParameters(options));
  if (options.hub) {
    const { hubTargets, throughHub } = await import("./through-hub.js");
    return throughHub(name, { ...given, ...hubTargets(options) }, options);
  }

  const { command, machine } = await loadCommand<InspectionCommand>("inspection", name, options);
  const invocation = localInvocation(command, machine, given);
  const results = await onRepos<InspectionOutcome>(options, invocation, (run) =>
    command.run(invocation, run),
  );

  const summary = summaryOf(results);
  if (options.json) printJson({ summary, results });
  else {
    for (const line of columns(tableOf(results).map((row) => row.map(plain)))) print(line);
    for (const line of [...problemsIn(results), describeInspections(summary)]) remark(plain(line));
  }
  if (summary.failed > 0) process.exitCode = 1;
  if (!invocation.signal.aborted) await command.finish(results, invocation);
}
