import { recordBuild } from "../hub/builds/record.js";
import { recordIssue, recordPullRequest } from "../hub/issues/record-issue.js";
import type { RepoRow } from "../hub/repos/tables.js";
import type { Transaction } from "../hub/store/store.js";
import type { BuildStatus } from "../protocol/builds.js";
import type { IssueEvent } from "../protocol/forge-events.js";
import { ListenerFailuresDocument } from "../protocol/generated/cli.js";
import type { ScratchRepo } from "./scratch-repo.js";
import { testRun, type TestRun } from "./test-run.js";
import type { Throwaway } from "./throwaway.js";

export interface TestIssue {
  /** Default: the next free one. */
  number?: number;
  /** Default `opened`. */
  action?: string;
  title?: string;
  body?: string;
  /** A login. Default `tester`. */
  author?: string;
}

export interface TestPullRequest extends TestIssue {
  /** A branch that was pushed. */
  branch: string;
  /** Default: the default branch. */
  base?: string;
  merged?: boolean;
}

export interface TestBuild {
  name: string;
  status: BuildStatus;
  /** Default 1. */
  number?: number;
  /** Whose head was built. Default: the default branch. */
  branch?: string;
  url?: string;
}

export interface TestListenerFailure {
  kind: string;
  listener: string;
  message: string;
}

/** What a forge or a CI tool would report. Each resolves when the machine has handled it. */
export interface TestEvents {
  issue(issue?: TestIssue): Promise<void>;
  pullRequest(pullRequest: TestPullRequest): Promise<TestRun>;
  build(build: TestBuild): Promise<void>;
  /** The listeners that have thrown so far, oldest first. */
  listenerFailures(): Promise<TestListenerFailure[]>;
}

/** @internal */
export function testEvents(sdm: Throwaway, git: ScratchRepo, repo: RepoRow): TestEvents {
  let lastNumber = 0;
  const record = async (event: (tx: Transaction) => Promise<unknown>): Promise<void> => {
    await sdm.hub.store.write(event);
    await sdm.follow("", ({ atRest }) => atRest);
  };
  const discussion = (
    given: TestIssue,
  ): Omit<IssueEvent, "kind" | "assignees"> & { state: "open" | "closed" } => {
    const {
      number = lastNumber + 1,
      action = "opened",
      title = "A test",
      body = null,
      author = "tester",
    } = given;
    lastNumber = Math.max(lastNumber, number);
    const now = new Date().toISOString();
    const isClosed = action === "closed";
    return {
      ...{ number, action, title, body, createdAt: now, updatedAt: now },
      repo: { forgeId: repo.forgeId, owner: repo.owner, name: repo.name, isPrivate: true },
      author: { login: author },
      state: isClosed ? "closed" : "open",
      closedAt: isClosed ? now : null,
    };
  };

  return {
    async issue(issue = {}) {
      const facts = discussion(issue);
      await record((tx) => recordIssue(tx, repo, { kind: "issue", ...facts, assignees: [] }));
    },
    async pullRequest({ branch, base = git.defaultBranch, merged = false, ...rest }) {
      const facts = {
        ...discussion(rest),
        head: { branch, sha: await git.pushedHeadOf(branch) },
        base: { branch: base, sha: await git.pushedHeadOf(base) },
      };
      await record((tx) =>
        recordPullRequest(sdm.hub, tx, repo, {
          kind: "pull-request",
          ...facts,
          merged,
          draft: false,
          fromFork: false,
        }),
      );
      return testRun(sdm, `${repo.id}:pull-request:${facts.number}`, facts.head.sha);
    },
    async build({ name, status, number = 1, branch = git.defaultBranch, url: buildUrl }) {
      const facts = { name, status, number, branch, buildUrl, sha: await git.pushedHeadOf(branch) };
      await record((tx) =>
        recordBuild(tx, repo.id, { ...facts, provider: "ci", buildId: `${number}`, attempt: 1 }),
      );
    },
    async listenerFailures() {
      const { ListenerFailure: failures } = await sdm.graph.request(ListenerFailuresDocument, {});
      return failures.toReversed().map(({ kind, listener, message }) => ({ kind, listener, message }));
    },
  };
}
