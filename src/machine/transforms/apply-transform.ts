import { diffTrees, type Diff } from "../../git/diff.js";
import { readCommit } from "../../git/mirror/history.js";
import { writeCommit } from "../../git/mirror/write-objects.js";
import { branchRef } from "../../git/names.js";
import { pushFromMirror } from "../../git/push.js";
import type { Mirrors } from "../../git/types.js";
import type { Project, SkippedFile } from "../../project/project.js";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import { onCommit, type CommitOptions, type Equip } from "../fleet/on-commit.js";
import type { Gate } from "../fleet/selection.js";
import { findStart, type RepoTarget, type Start } from "../fleet/target.js";
import { bears, isOwn, marked, markIn, type Mark } from "./change-marks.js";
import type { EditMode } from "./edit-modes.js";
import { findLanded } from "./find-landed.js";
import type { Change, TransformOutcome } from "./outcome.js";

/** A transform with its parameters filled in. `transformJob` makes one from a registration. */
export interface TransformJob extends Gate {
  /** The same for every run of this transform with these parameters. */
  key: string;
  workingCopy?: boolean;
  /** False if its changes are to be thrown away. */
  edit(project: Project, equip: Equip): Promise<boolean>;
  present(project: Project, equip: Equip): Promise<EditMode>;
}

/** The change that a repository needs, whether or not an earlier run has pushed it. */
export interface FoundChange extends Change {
  mode: EditMode;
  /** The branch that it is meant for. */
  base: string;
}

export interface ApplyOptions extends Omit<CommitOptions, "workingCopy"> {
  mirrors: Mirrors;
  /** Changes nothing in the repository or on its forge. */
  preview?: boolean;
  onFound?(change: FoundChange): void;
  /** Is given what was thrown, of which a failed outcome has only the message. */
  onFault?(error: unknown): void;
}

const MAX_TRIES = 3;
const MAX_BRANCH_COMMITS = 250;

/**
 * Applies a transform to one repository, and presents the change as a commit, a branch or a pull request.
 * It never throws, and never forces a push. Called again, it does only what is still missing.
 */
export async function applyTransform(
  job: TransformJob,
  target: RepoTarget,
  options: ApplyOptions,
): Promise<TransformOutcome> {
  const repoId = target.id;
  const skipped = (reason: string): TransformOutcome => ({ kind: "skipped", repoId, reason });
  for (let tries = 1; ; tries++) {
    try {
      const reason = await job.rejectRepo(target);
      if (reason) return skipped(reason);
      const start = await findStart(target, options.mirrors, options.signal);
      if ("skip" in start) return skipped(start.skip);
      const outcome = await new Attempt(job, target, start, options).run();
      if (outcome !== "overtaken") return outcome;
      if (tries === MAX_TRIES)
        throw new SdmError("conflict", "Other pushes kept moving its branch. Run this again.");
    } catch (error) {
      options.onFault?.(error);
      return { kind: "failed", repoId, error: messageOf(error) };
    }
  }
}

interface Edit {
  tree: string;
  diff: Diff;
  mode: EditMode;
}

/** The commit to add to the branch, or the one that it has from an earlier run. */
type Step = { tree: string; parents: string[]; diff: Diff } | { done: string };

class Attempt {
  #skippedFiles: SkippedFile[] = [];

  constructor(
    readonly job: TransformJob,
    readonly target: RepoTarget,
    readonly start: Start,
    readonly options: ApplyOptions,
  ) {}

  async run(): Promise<TransformOutcome | "overtaken"> {
    const { mirror, id } = this.start;
    const { preview, signal } = this.options;
    const repoId = this.target.id;
    const edit = await this.#edit(id.sha, true);
    if (typeof edit === "string") return { kind: "skipped", repoId, reason: edit };
    const found = { repoId, skippedFiles: this.#skippedFiles };
    if (!edit) return { kind: "unchanged", ...found };

    const { branch = id.branch, message, author, title, targetBranch = id.branch } = edit.mode;
    this.options.onFound?.({
      mode: edit.mode,
      base: targetBranch,
      files: edit.diff.files,
      diff: edit.diff.patch,
    });
    const mark = { key: this.job.key, change: edit.diff.id };
    const landed =
      targetBranch === id.branch && (await findLanded(mirror.objects, id.sha, mark, edit.diff.files));
    if (landed) return { kind: "unchanged", ...found, branch: id.branch, commit: landed };

    const step = await this.#nextStep(edit, branch, mark);
    const forge = title !== undefined && branch !== targetBranch ? this.target.pullRequests : undefined;
    const branches = { head: branch, base: targetBranch };

    if ("done" in step) {
      const pullRequest = await forge?.find(branches);
      if (pullRequest?.state === "closed") {
        const reason = `somebody closed ${pullRequest.url}. To propose it again, delete the branch ${branch}`;
        return { kind: "skipped", repoId, reason };
      }
      if (!forge || pullRequest)
        return { kind: "unchanged", ...found, branch, commit: step.done, pullRequest };
    }
    const { files, patch: diff } = "done" in step ? edit.diff : step.diff;
    if (preview) return { kind: "changed", ...found, branch, files, diff };

    const commit =
      "done" in step
        ? step.done
        : writeCommit(mirror.dir, { ...step, message: marked(message, mark), author });
    try {
      if (!("done" in step)) await pushFromMirror(mirror, { commit, branch, signal });
    } catch (error) {
      if (codeOf(error) === "conflict") return "overtaken";
      throw error;
    }
    const pullRequest = await forge?.ensure({ ...branches, title: title!, body: edit.mode.body ?? title! });
    return { kind: "changed", ...found, branch, commit, pullRequest, files, diff };
  }

  /** Undefined if the transform changes nothing there. Text is the reason why it does not apply. */
  async #edit(sha: string, isFirst: boolean): Promise<Edit | string | undefined> {
    const { job, start } = this;
    const options = { ...this.options, workingCopy: job.workingCopy };
    return onCommit(start.mirror, { ...start.id, sha }, options, async ({ project, equip, saveTree }) => {
      const reason = isFirst ? await job.rejectProject(project) : undefined;
      if (reason) return reason;
      const mayHaveEdited = await job.edit(project, equip);
      this.#skippedFiles = [...project.skippedFiles];
      if (!mayHaveEdited) return undefined;
      const tree = await saveTree();
      const diff = await diffTrees(start.mirror.objects, sha, tree);
      return diff.files.length === 0 ? undefined : { tree, diff, mode: await job.present(project, equip) };
    });
  }

  async #nextStep(edit: Edit, branch: string, mark: Mark): Promise<Step> {
    const { mirror, id, refs } = this.start;
    const tip = refs.get(branchRef(branch));
    if (tip === undefined) return { ...edit, parents: [id.sha] };
    await mirror.ensureCommit(tip, { signal: this.options.signal });
    if (tip === id.sha) {
      const { message } = await readCommit(mirror.objects, tip);
      return bears(message, mark) ? { done: tip } : { ...edit, parents: [tip] };
    }

    const ahead = await mirror.log(tip, { exclude: [id.sha], limit: MAX_BRANCH_COMMITS });
    if (ahead.length === 0) {
      // Only a transform's merged branch catches up. One such as `production` is behind on purpose.
      const key = markIn((await readCommit(mirror.objects, tip)).message)?.key;
      const isSpent = key === mark.key || (key !== undefined && edit.mode.title !== undefined);
      if (isSpent) return { ...edit, parents: [id.sha] };
    } else if (ahead.length < MAX_BRANCH_COMMITS && ahead.every((commit) => isOwn(commit, mark))) {
      if (bears(ahead[0]!.message, mark)) return { done: tip };
      // The new change takes the place of our old one. As a merge, it needs no force to do so.
      return { ...edit, parents: (await mirror.isAncestor(id.sha, tip)) ? [tip] : [tip, id.sha] };
    }

    // The branch has the work of others, which stays.
    if (ahead.some(({ message }) => bears(message, mark))) return { done: tip };
    const onTop = await this.#edit(tip, false);
    return typeof onTop === "object" ? { ...onTop, parents: [tip] } : { done: tip };
  }
}
