import { homedir } from "node:os";
import { join } from "node:path";
import type { GraphClient } from "../../client/graph-client.js";
import { openMirrors } from "../../git/mirrors.js";
import { HubStatusDocument, ViewerDocument } from "../../protocol/generated/cli.js";
import { Cleanup } from "../../support/cleanup.js";
import { SdmError } from "../../support/errors.js";
import type { FindingKind } from "../commands/replay.js";
import { loadMachine } from "../load-machine.js";
import { printJson } from "../print/json.js";
import { plain, print } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { claimMachineFolder } from "../serve/data-folder.js";
import { setting } from "../settings.js";
import { history } from "./history.js";
import { replanner } from "./replanner.js";
import { Report } from "./report.js";

export interface ReplayOptions extends HubOptions {
  config: string;
  since: Date;
  machine?: string;
  failOn: readonly FindingKind[];
  cache?: string;
}

/** A plan mostly waits for git. */
const PLANS_AT_ONCE = 8;

export async function replay(options: ReplayOptions): Promise<void> {
  const machine = await loadMachine(options.config);
  const { since, machine: name = machine.name } = options;
  const { graph } = findHub(options);
  const { viewer } = await graph.request(ViewerDocument);
  await checkIsKnown(graph, name);

  await using cleanup = new Cleanup();
  const caches = setting("XDG_CACHE_HOME") ?? join(homedir(), ".cache");
  // In a folder of its own even under --cache, which may name one where a machine keeps its mirrors.
  const folder = claimMachineFolder(join(options.cache ?? join(caches, "open-sdm"), "replay"));
  cleanup.defer(() => folder.release());
  const replan = replanner({
    // Rules that look at history, such as `sinceLastPassOf`, must see that of the machine compared with.
    machine: { ...machine, name },
    graph,
    viewer,
    mirrors: cleanup.use(openMirrors(join(folder.dir, "git"))),
  });

  if (!options.json)
    print(
      plain(`Replaying ${options.config} against the plans of ${name} since ${since.toISOString()}.`),
      "",
    );
  const report = new Report();
  for await (const page of history(graph, name, since)) {
    // A tag means nothing to a machine that had no rule for tags, and gets none.
    const wanted = page.filter(
      ({ trigger, stored }) => stored ?? (!trigger.tag || machine.triggerTypes.includes("tag")),
    );
    while (wanted.length > 0) {
      const batch = wanted
        .splice(0, PLANS_AT_ONCE)
        .map(async (past) => [past.trigger, await replan(past)] as const);
      for (const [trigger, outcome] of await Promise.all(batch)) report.add(trigger, outcome);
    }
  }

  const ok = options.failOn.every((kind) => report.findings(kind).length === 0);
  if (!ok) process.exitCode = 1;
  if (options.json) printJson({ ok, machine: name, since, ...report.json() });
  else print(...report.lines());
}

/** With a wrong name nothing would be compared, and any config would pass. */
async function checkIsKnown(graph: GraphClient, name: string): Promise<void> {
  const { Registration } = await graph.request(HubStatusDocument);
  const known = [...new Set(Registration.map((machine) => machine.name))];
  if (known.includes(name)) return;
  const fix = known.length > 0 ? `Pick one with --machine: ${known.join(", ")}.` : "It has no machines yet.";
  throw new SdmError(
    "usage",
    plain(`The hub has no machine named "${name}", so no plans to compare with. ${fix}`),
  );
}
