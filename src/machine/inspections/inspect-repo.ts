import type { Mirrors } from "../../git/types.js";
import type { Project, RepoRef } from "../../project/project.js";
import { messageOf } from "../../support/errors.js";
import { onCommit, type CommitOptions, type Equip } from "../fleet/on-commit.js";
import type { Gate } from "../fleet/selection.js";
import { findStart, type RepoTarget } from "../fleet/target.js";

export type InspectionOutcome<Result = unknown> = { repoId: RepoRef } & (
  | { kind: "inspected"; result: Result }
  | { kind: "skipped"; reason: string }
  | { kind: "failed"; error: string }
);

/** Reads one repository from its mirror. It never throws. */
export async function inspectRepo<Result>(
  target: RepoTarget,
  options: Gate & CommitOptions & { mirrors: Mirrors },
  inspect: (project: Project, equip: Equip) => Result | Promise<Result>,
): Promise<InspectionOutcome<Result>> {
  const skipped = (reason: string): InspectionOutcome<Result> => ({
    kind: "skipped",
    repoId: target.id,
    reason,
  });
  try {
    const reason = await options.rejectRepo(target);
    if (reason) return skipped(reason);
    const start = await findStart(target, options.mirrors, options.signal);
    if ("skip" in start) return skipped(start.skip);
    return await onCommit(start.mirror, start.id, options, async ({ project, equip }) => {
      const lack = await options.rejectProject(project);
      return lack
        ? skipped(lack)
        : { kind: "inspected", repoId: start.id, result: await inspect(project, equip) };
    });
  } catch (error) {
    return { kind: "failed", repoId: target.id, error: messageOf(error) };
  }
}
