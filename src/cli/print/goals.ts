import type { ShownGoalFragment, ShownSetFragment } from "../../protocol/generated/cli.js";
import type { GoalState } from "../../protocol/goals/goal-states.js";
import { ago, colors, columns, duration, plain, shortened } from "./output.js";

const { green, red, yellow, cyan, dim } = colors;

const marks: Record<GoalState, string> = {
  planned: dim("·"),
  requested: dim("○"),
  in_process: cyan("▶"),
  waiting_for_pre_approval: yellow("?"),
  waiting_for_approval: yellow("?"),
  pre_approved: yellow("○"),
  approved: yellow("○"),
  success: green("✔"),
  failure: red("✘"),
  stopped: yellow("■"),
  skipped: dim("-"),
  canceled: yellow("■"),
};

export const slugOf = ({ repo, sha }: Pick<ShownSetFragment, "repo" | "sha">): string =>
  plain(`${repo?.owner}/${repo?.name}@${sha.slice(0, 7)}`);

/** Mark and name, state, how long it ran, and its description. */
export function goalCells({ state, uniqueName, attempts, description, phase }: ShownGoalFragment): string[] {
  const last = attempts.at(-1);
  const took = last ? duration((last.endedAt ?? Date.now()) - last.startedAt) : "";
  const words = plain(phase ? `${description}: ${phase}` : description);
  return [`${marks[state]} ${plain(uniqueName)}`, state, dim(took), state === "failure" ? words : dim(words)];
}

export function triggerOf(set: ShownSetFragment): string {
  const tag = set.tag?.name ?? set.task?.tag;
  if (tag) return `tag ${plain(tag)}`;
  return set.pullRequest ? `pull request #${set.pullRequest.number}` : plain(set.branch ?? "");
}

export const subjectOf = (message: string): string => shortened(plain(message.split("\n")[0] ?? ""), 72);

export function setLines(set: ShownSetFragment): string[] {
  const subject = subjectOf(set.commit.message ?? "");
  const replanned = set.replannedBy ? `, replanned by ${set.replannedBy}` : "";
  const origin = plain(`${set.registration} ${set.version}, ${ago(set.ts)}${replanned}`);
  const goals =
    set.goals.length > 0 ? columns(set.goals.map(goalCells), "  ") : [dim(`  ${plain(set.name)}`)];
  return [
    `${colors.bold(slugOf(set))}  ${cyan(triggerOf(set))}  ${subject}  ${dim(`(${origin})`)}`,
    ...goals,
  ];
}

/** What a goal set was planned for, and by whom, as `--json` gives it. */
export function triggerJson(set: ShownSetFragment): object {
  const { repo, sha, branch, tag, task, pullRequest, registration: machine, version } = set;
  return {
    repo: `${repo?.owner}/${repo?.name}`,
    sha,
    branch,
    tag: tag?.name ?? task?.tag ?? undefined,
    pullRequest: pullRequest?.number,
    machine,
    version,
  };
}

/** A goal as `--json` gives it. */
export function goalJson(goal: ShownGoalFragment): object {
  const { uniqueName: name, preConditions, state, description, provenance } = goal;
  return { name, after: preConditions.map(({ uniqueName }) => uniqueName), state, description, provenance };
}
