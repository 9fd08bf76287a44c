import type { ReactNode } from "react";
import { skillOfKind } from "../../../src/protocol/skill-names.js";
import { pagePaths } from "../../../src/protocol/pages.js";
import type { TriggerFragment } from "../generated/graphql.js";
import { Link } from "../router.js";
import { Fact } from "../ui/page.js";

export const slugOf = ({ owner, name }: { owner: string; name: string }): string => `${owner}/${name}`;

export const shortSha = (sha: string): string => sha.slice(0, 7);

export const subjectOf = ({ sha, message }: { sha: string; message?: string | null }): string =>
  message?.trim().split("\n", 1)[0]?.slice(0, 200) || `Commit ${shortSha(sha)}`;

export const nameOf = (account: { login?: string | null; name?: string | null }): string =>
  account.login ?? account.name ?? "unknown";

export const titleOf = ({ commit, pullRequest, latestGoalSets }: TriggerFragment): string =>
  latestGoalSets[0]?.task?.name ?? pullRequest?.title ?? subjectOf(commit);

/** What kind of trigger it is, and its name. */
export function RefFact({ of }: { of: TriggerFragment }): ReactNode {
  const { triggerType, refName, pullRequest, latestGoalSets } = of;
  const skill = skillOfKind(latestGoalSets[0]?.task?.kind ?? "");
  if (skill) {
    return (
      <Fact icon="task" label="Task">
        <Link className="plain" to={pagePaths.skill(skill)}>
          {refName ? `Skill on ${refName}` : "Skill"}
        </Link>
      </Fact>
    );
  }
  const facts = {
    push: ["branch", "Branch", refName],
    tag: ["tag", "Tag", refName],
    pull_request: ["pull-request", "Pull request", `#${pullRequest?.number} ${refName}`],
    task: ["task", "Task", [latestGoalSets[0]?.task?.kind, refName].filter(Boolean).join(" on ")],
  } as const;
  const [icon, label, text] = facts[triggerType];
  return (
    <Fact icon={icon} label={label}>
      {text}
    </Fact>
  );
}
