import { onEvent, type EventHandler } from "../../client/event-handler.js";
import * as operations from "../../protocol/generated/machine.js";
import { repoContext } from "../context/context.js";
import { openTrigger, type Runtime } from "../runtime.js";
import { defaultBranchOf } from "../triggers/default-branch.js";
import type { PushListenerInvocation } from "../triggers/invocation.js";
import {
  accountOf,
  repoOf,
  triggerOfPullRequest,
  triggerOfPush,
  triggerOfTag,
  type Account,
  type Repo,
  type Trigger,
} from "../triggers/trigger.js";
import type { Issue, RepoOnboardingListenerInvocation } from "./event-listeners.js";
import { inRepo, notifyAll, onTrigger } from "./notify.js";

type WithoutNulls<T> = { [Key in keyof T]: null extends T[Key] ? NonNullable<T[Key]> | undefined : T[Key] };

const withoutNulls = <T extends object>(fields: T): WithoutNulls<T> =>
  Object.fromEntries(
    Object.entries(fields).map(([key, value]) => [key, value ?? undefined]),
  ) as WithoutNulls<T>;

/** If git cannot be reached, this throws before any listener has run, and the event comes again. */
export async function atDefaultBranch(
  runtime: Runtime,
  correlationId: string,
  repo: Repo,
): Promise<RepoOnboardingListenerInvocation> {
  const { project, ...at } = await defaultBranchOf(repo, runtime);
  return { ...repoContext(runtime, correlationId, repo, at), repo, project };
}

/** The subscriptions behind listeners to what happens in a repository, for those that the machine has. */
export function repoEventHandlers(runtime: Runtime): EventHandler[] {
  const { listeners } = runtime.machine;
  const { newIssue, updatedIssue, closedIssue } = listeners;
  const wanted: [unknown[], (runtime: Runtime) => EventHandler][] = [
    [[...newIssue, ...updatedIssue, ...closedIssue], onIssue],
    [listeners.repoCreation, onRepoCreation],
    [listeners.repoOnboarding, onRepoOnboarding],
    [listeners.firstPush, onFirstPush],
    [listeners.pullRequest, onPullRequest],
    [listeners.tag, onTag],
    [listeners.build, onBuild],
    [listeners.release, onRelease],
  ];
  return wanted.filter(([list]) => list.length > 0).map(([, handler]) => handler(runtime));
}

const issueKinds = { newIssue: "NewIssue", updatedIssue: "UpdatedIssue", closedIssue: "ClosedIssue" };

function authorOf({ login = "ghost", person, ...rest }: Account = { emails: [] }): Issue["openedBy"] {
  return { ...rest, login, person: { chatId: person?.chatId ?? { screenName: login } } };
}

const onIssue = (runtime: Runtime): EventHandler =>
  onEvent(operations.HearIssueDocument, {}, async ({ data, correlationId }) => {
    for (const { repo: repoFields, ...fields } of data.Issue) {
      if (fields.action === "deleted") continue;
      const repo = repoOf(repoFields);
      const issue: Issue = {
        ...withoutNulls(fields),
        body: fields.body ?? "",
        openedBy: authorOf(accountOf(fields.openedBy)),
        closedBy: accountOf(fields.closedBy),
        assignees: fields.assignees.flatMap((assignee) => accountOf(assignee) ?? []),
      };
      const list =
        issue.action === "opened" ? "newIssue" : issue.action === "closed" ? "closedIssue" : "updatedIssue";
      await notifyAll(
        runtime,
        inRepo(issueKinds[list], repo, `#${issue.number}`),
        runtime.machine.listeners[list],
        {
          ...repoContext(runtime, correlationId, repo),
          issue,
        },
      );
    }
  });

const onRepoCreation = (runtime: Runtime): EventHandler =>
  onEvent(operations.HearRepoCreationDocument, {}, async ({ data, correlationId }) => {
    for (const repo of data.Repo.map(repoOf)) {
      const invocation = { ...repoContext(runtime, correlationId, repo), repo };
      await notifyAll(
        runtime,
        inRepo("RepoCreation", repo),
        runtime.machine.listeners.repoCreation,
        invocation,
      );
    }
  });

const onRepoOnboarding = (runtime: Runtime): EventHandler =>
  onEvent(operations.HearRepoOnboardingDocument, {}, async ({ data, correlationId }) => {
    for (const repo of data.RepoOnboarded.map((event) => repoOf(event.repo))) {
      const invocation = await atDefaultBranch(runtime, correlationId, repo);
      await notifyAll(
        runtime,
        inRepo("RepoOnboarding", repo),
        runtime.machine.listeners.repoOnboarding,
        invocation,
      );
    }
  });

function atTrigger(runtime: Runtime, correlationId: string, trigger: Trigger): PushListenerInvocation {
  const { context, commit } = openTrigger(runtime, trigger, correlationId);
  return { ...context, project: commit.project };
}

const onFirstPush = (runtime: Runtime): EventHandler =>
  onEvent(operations.HearFirstPushDocument, {}, async ({ data, correlationId }) => {
    for (const trigger of data.FirstPush.map(triggerOfPush)) {
      const invocation = atTrigger(runtime, correlationId, trigger);
      await notifyAll(
        runtime,
        onTrigger("FirstPush", trigger),
        runtime.machine.listeners.firstPush,
        invocation,
      );
    }
  });

const onPullRequest = (runtime: Runtime): EventHandler =>
  onEvent(operations.HearPullRequestDocument, {}, async ({ data, correlationId }) => {
    for (const { action, state, merged, ...fields } of data.PullRequest) {
      const trigger = triggerOfPullRequest(fields);
      if (!trigger.pullRequest) continue;
      await notifyAll(runtime, onTrigger("PullRequest", trigger), runtime.machine.listeners.pullRequest, {
        ...atTrigger(runtime, correlationId, trigger),
        pullRequest: { ...trigger.pullRequest, action, state, merged },
      });
    }
  });

const onTag = (runtime: Runtime): EventHandler =>
  onEvent(operations.HearTagDocument, {}, async ({ data, correlationId }) => {
    for (const fields of data.Tag) {
      const trigger = triggerOfTag(fields);
      const invocation = { ...atTrigger(runtime, correlationId, trigger), tag: { name: fields.name } };
      await notifyAll(runtime, onTrigger("Tag", trigger), runtime.machine.listeners.tag, invocation);
    }
  });

const onBuild = (runtime: Runtime): EventHandler =>
  onEvent(operations.HearBuildDocument, {}, async ({ data, correlationId }) => {
    for (const { repo: repoFields, commit, ...fields } of data.Build) {
      const [repo, build] = [repoOf(repoFields), withoutNulls(fields)];
      await notifyAll(
        runtime,
        inRepo("Build", repo, ` build ${build.name} ${build.buildId}`),
        runtime.machine.listeners.build,
        {
          ...repoContext(runtime, correlationId, repo, { sha: commit.sha, branch: build.branch }),
          build,
        },
      );
    }
  });

const onRelease = (runtime: Runtime): EventHandler =>
  onEvent(operations.HearReleaseDocument, {}, async ({ data, correlationId }) => {
    for (const { repo: repoFields, tag, author, body, ...fields } of data.Release) {
      const repo = repoOf(repoFields);
      await notifyAll(
        runtime,
        inRepo("Release", repo, ` release ${fields.tagName}`),
        runtime.machine.listeners.release,
        {
          ...repoContext(runtime, correlationId, repo, { sha: tag?.commit.sha }),
          release: { ...withoutNulls(fields), body: body ?? "", author: accountOf(author) },
        },
      );
    }
  });
