import type { IssueRow, PullRequestRow } from "../issues/tables.js";
import { skillsAreOn } from "../machines/publish.js";
import { refId, type PushRow } from "../pushes/tables.js";
import type { ReleaseRow } from "../releases/tables.js";
import type { RepoRow } from "../repos/tables.js";
import type { Transaction } from "../store/store.js";
import { offers, type Offer } from "./catalog.js";
import { configurations } from "./configurations.js";
import { defaultHeads, startRun, type Occasion } from "./start-runs.js";
import type { Configuration } from "./tables.js";

const NEW_CODE = ["opened", "reopened", "synchronize"];
const MAX_TITLE_LENGTH = 1000;

/** One transaction may record hundreds of events. */
const setups = new WeakMap<Transaction, { offered: Offer[]; enabled: Configuration[] }>();

async function startRuns(tx: Transaction, occasion: Occasion): Promise<void> {
  let setup = setups.get(tx);
  if (!setup) {
    setup = { offered: await offers(tx.db), enabled: await configurations(tx.db, { enabled: 1 }) };
    setups.set(tx, setup);
  }
  for (const configuration of setup.enabled) await startRun(tx, setup.offered, configuration, occasion);
}

export async function skillsOnPush(tx: Transaction, repo: RepoRow, push: PushRow): Promise<void> {
  const { id: key, refType: type, name, sha } = push;
  if (sha === null || !(await skillsAreOn(tx))) return;
  const event = type === "tag" ? ({ type, tag: name } as const) : ({ type: "push", branch: name } as const);
  await startRuns(tx, { event, key, repo, sha, ref: { type, name } });
  if (type !== "tag" || push.before !== null) return;

  // A release that makes its own tag may be heard of before the tag is.
  const release = await tx.db
    .selectFrom("forgeRelease")
    .selectAll()
    .where((where) => where.and({ repoId: repo.id, tagName: name, draft: 0 }))
    .where("action", "!=", "deleted")
    .executeTakeFirst();
  if (release) await skillsOnRelease(tx, repo, release, sha);
}

/** For a release that has just become public, or full. However often it is heard of, each state counts once. */
export async function skillsOnRelease(
  tx: Transaction,
  repo: RepoRow,
  { tagName: tag, name, url, prerelease }: Pick<ReleaseRow, "tagName" | "name" | "url" | "prerelease">,
  knownSha?: string,
): Promise<void> {
  if (!(await skillsAreOn(tx))) return;
  const ref = tx.db
    .selectFrom("ref")
    .select("sha")
    .where("id", "=", refId(repo.id, "tag", tag));
  const sha = knownSha ?? (await ref.executeTakeFirst())?.sha;
  if (!sha) return;
  await startRuns(tx, {
    event: { type: "release", tag, name: name.slice(0, MAX_TITLE_LENGTH), url, prerelease: prerelease === 1 },
    key: `${tag} ${sha} ${prerelease}`,
    repo,
    sha,
    ref: { type: "tag", name: tag },
  });
}

export async function skillsOnPullRequest(
  tx: Transaction,
  repo: RepoRow,
  pull: PullRequestRow,
): Promise<void> {
  const { action, number, branchName: branch, baseBranchName: base, headSha: sha } = pull;
  if (pull.fromFork || !NEW_CODE.includes(action) || !(await skillsAreOn(tx))) return;
  await startRuns(tx, {
    event: {
      type: "pull_request",
      action,
      number,
      title: pull.title.slice(0, MAX_TITLE_LENGTH),
      branch,
      base,
    },
    key: `${number} ${sha}`,
    repo,
    sha,
    ref: { type: "branch", name: branch },
  });
}

export async function skillsOnIssue(tx: Transaction, repo: RepoRow, issue: IssueRow): Promise<void> {
  if (!(await skillsAreOn(tx))) return;
  const [head] = await defaultHeads(tx.db, repo.id);
  if (!head?.sha) return;
  const { sha, branch: name } = head;
  const { action, number, updatedAt } = issue;
  await startRuns(tx, {
    event: { type: "issue", action, number, title: issue.title.slice(0, MAX_TITLE_LENGTH) },
    key: `${number} ${action} ${updatedAt}`,
    repo,
    sha,
    ref: { type: "branch", name },
  });
}
