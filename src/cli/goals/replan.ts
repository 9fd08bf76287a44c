import type { GraphClient } from "../../client/graph-client.js";
import {
  PlanTriggerDocument,
  PushRefDocument,
  ReplanDocument,
  UnplannedTriggerDocument,
} from "../../protocol/generated/cli.js";
import { SdmError } from "../../support/errors.js";
import { slugOf, triggerJson, triggerOf } from "../print/goals.js";
import { printJson } from "../print/json.js";
import { plain, print } from "../print/output.js";
import { findHub } from "../remote/find-hub.js";
import { findTarget, type Target } from "../remote/target.js";
import { commitOf, findSets, noGoalsFor, refNameOf, standingSets, type TargetOptions } from "./find-goals.js";

export async function replan(text: string, options: TargetOptions): Promise<void> {
  const { graph } = findHub(options);
  const target = await findTarget(graph, text);
  const sets = standingSets(await findSets(graph, target, options));
  if (sets.length === 0) {
    const sha = await planFirstTime(graph, target, options);
    if (options.json) return printJson({ plans: [{ repo: target.slug, sha }] });
    return print(plain(`${target.slug}@${sha.slice(0, 7)} had no plan, and is being planned now.`));
  }

  const places = new Set(sets.map((set) => plain(`${set.tag?.name ?? set.branch} by ${set.registration}`)));
  if (places.size > 1) {
    const advice = "Name the branch or tag after the @, or pick one with --machine.";
    throw new SdmError("usage", `That commit was planned for ${[...places].join(" and for ")}. ${advice}`);
  }
  // A branch and its pull request are both planned again; of the pushes that brought one commit, the last.
  const latest = sets.filter(
    (one) => one === sets.find(({ triggerType }) => triggerType === one.triggerType),
  );
  for (const set of latest) {
    await graph.request(ReplanDocument, { goalSetId: set.id });
    print(`${slugOf(set)} (${triggerOf(set)}) is being planned again by ${plain(set.registration)}.`);
  }
  if (options.json) printJson({ plans: latest.map(triggerJson) });
}

/** For a push that came while no machine was registered, or a ref that is older than its repository's connection. */
async function planFirstTime(
  graph: GraphClient,
  target: Target,
  { branch, machine }: TargetOptions,
): Promise<string> {
  const { revision, repos } = target;
  if (target.pullRequest !== undefined) throw new SdmError("not-found", noGoalsFor(target));
  for (const { id: repoId } of repos) {
    const sha = revision && (await commitOf(graph, repoId, revision));
    if (revision && !sha) continue;
    const name = refNameOf(target, sha) ?? branch;
    const { Push, Tag } = await graph.request(UnplannedTriggerDocument, { repoId, sha, name });
    const trigger = Push[0] ?? Tag[0];
    if (!trigger) continue;
    await graph.request(PlanTriggerDocument, { id: trigger.id, machine });
    return trigger.commit?.sha ?? "";
  }

  const [repo, ...namesakes] = repos;
  const name = revision ?? branch ?? repo?.defaultBranch;
  if (!repo || !name || namesakes.length > 0)
    throw new SdmError("not-found", "The hub has had no such push.");
  if (machine !== undefined) {
    throw new SdmError(
      "usage",
      "The hub has had no such push, so every machine would get it. Leave out --machine.",
    );
  }
  return (await graph.request(PushRefDocument, { repoId: repo.id, name })).pushRef;
}
