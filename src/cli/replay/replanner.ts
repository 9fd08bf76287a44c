import { graphClientOf, type GraphClient } from "../../client/graph-client.js";
import type { Mirrors } from "../../git/types.js";
import type { AssembledMachine } from "../../machine/assemble.js";
import { planGoals, type Plan, type Trigger } from "../../machine/planning/index.js";
import type { ViewerQuery } from "../../protocol/generated/cli.js";
import { GitCredentialsDocument } from "../../protocol/generated/machine.js";
import { SdmError } from "../../support/errors.js";
import { differences, errorOf, type Difference } from "./compare.js";
import type { PastTrigger } from "./history.js";
import { mirrorsAsOf } from "./past-mirrors.js";
import type { Outcome } from "./report.js";

interface ReplannerParts {
  machine: AssembledMachine;
  graph: GraphClient;
  viewer: ViewerQuery["viewer"];
  mirrors: Mirrors;
}

/** Returns the function that plans one past trigger again, and says what came of it. */
export function replanner({
  machine,
  graph,
  viewer,
  mirrors,
}: ReplannerParts): (past: PastTrigger) => Promise<Outcome> {
  const getsCredentials = viewer.role === "machine" || viewer.role === "admin";
  const graphClient = getsCredentials ? graph : withoutCredentials(graph);
  /** By repository, so that one that cannot be reached costs one try and not one for each push. */
  const unreadable = new Map<string, Difference>();

  const faultOf = ({ push: { repo } }: Trigger, error: SdmError): Difference => {
    const advice =
      error.code === "forbidden" && !getsCredentials
        ? ` The key "${viewer.name}" has the ${viewer.role} role, which gets no git credentials from the hub. ` +
          "For private repositories, use a key with the machine role, or give git credentials of your own."
        : "";
    return { kind: "unreadable", name: `${repo.owner}/${repo.name}`, detail: error.message + advice };
  };

  return async (past) => {
    const { trigger } = past;
    const repoId = trigger.push.repo.id;
    let fault = unreadable.get(repoId);
    try {
      const deps = {
        mirrors: mirrorsAsOf(mirrors, graph, trigger),
        graphClient,
        workspace: viewer.workspace,
      };
      if (!fault) return outcomeOf(past, await planGoals(machine, trigger, deps));
    } catch (error) {
      if (!(error instanceof SdmError) || error.code === "disk-full") throw error;
      unreadable.set(repoId, (fault = faultOf(trigger, error)));
    }
    return { status: "unreadable", differences: [fault] };
  };
}

function outcomeOf({ stored }: PastTrigger, plan: Plan): Outcome {
  if (plan.errorKind === "commit-gone") return { status: "gone", differences: [] };
  return {
    status: stored ? "compared" : "unplanned",
    differences: plan.error
      ? [errorOf(plan)]
      : differences(stored ?? { replan: 0, error: null, goals: [] }, plan),
  };
}

/** The hub would refuse, although a public repository needs none. */
function withoutCredentials(graph: GraphClient): GraphClient {
  return graphClientOf(async (query, variables) =>
    (query as unknown) === GitCredentialsDocument
      ? ({ gitCredentials: null } as never)
      : graph.query({ query: query as string, variables }),
  );
}
