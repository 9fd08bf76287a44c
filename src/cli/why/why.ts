import type { GraphClient } from "../../client/graph-client.js";
import { defaultUniqueName } from "../../machine/goals/goal.js";
import {
  HubStatusDocument,
  LatestPushDocument,
  PushesOfCommitDocument,
  StoredRulesDocument,
  type HubStatusQuery,
  type ShownSetFragment,
} from "../../protocol/generated/cli.js";
import { ruleResults, type RuleResult } from "../../protocol/goals/plan.js";
import { SdmError } from "../../support/errors.js";
import {
  commitOf,
  currentSets,
  findSets,
  refNameOf,
  standingSets,
  type TargetOptions,
} from "../goals/find-goals.js";
import { goalJson, setLines, triggerJson } from "../print/goals.js";
import { printJson } from "../print/json.js";
import { colors, plain, print } from "../print/output.js";
import { ruleTreeLines } from "../print/rule-tree.js";
import { findHub } from "../remote/find-hub.js";
import { findTarget, type Target } from "../remote/target.js";
import { causesOfPlanned, causesOfUnplanned, goalsNamedIn } from "../../protocol/goals/plan-causes.js";
import { standingOf, whyNoPlan } from "./standing.js";

/** One stored plan, cut down to what bears on the question. */
interface Explanation {
  set: ShownSetFragment;
  reasons: string[];
  rules: RuleResult[];
}

export async function why(text: string, goal: string | undefined, options: TargetOptions): Promise<void> {
  const { graph } = findHub(options);
  const target = await findTarget(graph, text);
  const { repoId, sha } = await findCommit(graph, target, options);
  const { slug: repo, pullRequest } = target;
  // The hub's state is read first, so that a plan that lands meanwhile is not taken for one that never came.
  const hub = await graph.request(HubStatusDocument);
  const pushes = await graph.request(PushesOfCommitDocument, { repoId, sha, branch: options.branch });
  const isAsked = (name: string): boolean =>
    pullRequest === undefined && (refNameOf(target, sha) ?? name) === name;
  const Push = pushes.Push.filter(({ branch }) => isAsked(branch));
  const Tag = pushes.Tag.filter(({ name }) => isAsked(name));
  const sets = standingSets(await findSets(graph, { ...target, revision: target.revision ?? sha }, options));

  const stored = await graph.request(StoredRulesDocument, { ids: sets.map(({ id }) => id) });
  const plans = sets.map((set) => {
    const rules = ruleResults.parse(stored.SdmGoalSet.find(({ id }) => id === set.id)?.rules ?? []);
    return goal === undefined ? explainSet(set, rules, hub) : explainGoal(goal, set, rules, hub);
  });

  const unplanned = Push.filter(
    ({ branch }) => !sets.some((set) => set.triggerType === "push" && set.branch === branch),
  );
  const reasons = [
    ...unplanned.map(({ branch, timestamp }) => `The push to ${branch} at ${timestamp} has no plan.`),
    ...Tag.filter(({ name }) => !options.branch && !sets.some(({ tag }) => tag?.name === name)).map(
      ({ name }) =>
        `The tag ${name} has no plan. A machine plans tags only if a rule of it has an isTag test.`,
    ),
    ...(unplanned.length > 0 ? whyNoPlan(hub, options.machine) : []),
  ];
  if (plans.length + reasons.length === 0) {
    reasons.push(
      `No push${options.branch ? ` to ${options.branch}` : ""} that the hub knows of ended on this commit. Only the ` +
        "last commit of a push gets goals. What was there when the repository was added gets them by sdm replan.",
    );
  }

  if (options.json) return printJson({ repo, sha, goal, plans: plans.map(planJson), reasons });
  const sections = [...plans.map(planLines), ...(reasons.length > 0 ? [reasons.map(plain)] : [])];
  print(...sections.flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines)));
}

/** Unlike the other commands, this must also find a commit that has no goals. */
async function findCommit(
  graph: GraphClient,
  target: Target,
  options: TargetOptions,
): Promise<{ repoId: string; sha: string }> {
  const { slug, repoIds, pullRequest } = target;
  const revision =
    pullRequest === undefined ? target.revision : (await currentSets(graph, target, options))[0]?.sha;
  for (const repoId of repoIds) {
    const sha = await (revision === undefined
      ? graph.request(LatestPushDocument, { repoId }).then(({ Push }) => Push[0]?.after?.sha)
      : commitOf(graph, repoId, revision));
    if (sha) return { repoId, sha };
  }
  throw new SdmError(
    "not-found",
    plain(`The hub knows of no push ${revision ? `of ${revision} ` : ""}to ${slug}. `) +
      "Check that it was pushed. sdm doctor checks whether webhooks can arrive.",
  );
}

function explainSet(set: ShownSetFragment, rules: RuleResult[], hub: HubStatusQuery): Explanation {
  if (set.error) return { set, rules, reasons: planningFailure(set) };
  const open = set.goals.filter(({ state }) => state !== "success");
  return { set, rules, reasons: [...new Set(open.flatMap((goal) => standingOf(goal, set, hub)))] };
}

function explainGoal(
  name: string,
  set: ShownSetFragment,
  all: RuleResult[],
  hub: HubStatusQuery,
): Explanation {
  if (set.error) return explainSet(set, all, hub);
  const goal =
    set.goals.find(({ uniqueName }) => uniqueName === name) ?? set.goals.find((it) => it.name === name);
  if (goal) {
    const { reasons, rules } = causesOfPlanned(all, goal.uniqueName);
    return { set, rules, reasons: [...reasons, ...standingOf(goal, set, hub)] };
  }
  const known = goalsNamedIn(all);
  const meant = [name, defaultUniqueName(name)].find((spelling) => known.includes(spelling));
  const { reasons, rules } = causesOfUnplanned(all, meant ?? name);
  if (meant) return { set, rules, reasons: [`${meant} was not planned.`, ...reasons] };
  const unknown = `No rule of that config names a goal "${name}". They name: ${known.join(", ") || "none"}.`;
  const computed = reasons.length > 0 ? ["These rules compute their goals, so they might have set it."] : [];
  return { set, rules, reasons: [unknown, ...computed, ...reasons] };
}

const planningFailure = ({ error }: ShownSetFragment): string[] => [
  `Planning failed, so no goal ran: ${error}`,
  "Mend the config, restart the machine, and then use sdm replan.",
];

function planLines({ set, reasons, rules }: Explanation): string[] {
  return [
    ...setLines(set),
    ...(reasons.length > 0 ? ["", ...reasons.map((reason) => colors.bold(plain(reason)))] : []),
    ...(rules.length > 0 ? ["", "Rules", ...ruleTreeLines(rules)] : []),
  ];
}

function planJson({ set, reasons, rules }: Explanation): object {
  return { ...triggerJson(set), error: set.error, reasons, goals: set.goals.map(goalJson), rules };
}
