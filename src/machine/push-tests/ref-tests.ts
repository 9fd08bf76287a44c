import { types } from "node:util";
import type { PushTest } from "../rules/push-mapping.js";
import { typeOfTrigger, type Trigger, type TriggerType } from "../triggers/trigger.js";
import { callText, checkedText, matcherOf, type NamePattern } from "./patterns.js";
import { Test } from "./push-test.js";

const MAX_SEARCHED_COMMITS = 5000;

/** `found` says in the plan what the test looked at. */
function factTest(
  name: string,
  check: (trigger: Trigger) => boolean,
  found?: (trigger: Trigger) => string,
): Test {
  return new Test(name, (step) => {
    const { invocation } = step.evaluation;
    step.detail = found?.(invocation);
    return check(invocation);
  });
}

function describeRef({ push, tag, pullRequest }: Trigger): string {
  if (tag) return `This is tag ${tag.name}.`;
  if (pullRequest) return `This is a pull request from ${push.branch} to ${pullRequest.baseBranchName}.`;
  return `This is branch ${push.branch}.`;
}

export const AnyPush: PushTest = factTest("AnyPush", () => true);

/** Never passes for a tag or a pull request. If the default branch is unknown, it is `main` or `master`. */
export const ToDefaultBranch: PushTest = factTest(
  "ToDefaultBranch",
  (trigger) => {
    const { branch, repo } = trigger.push;
    const defaults = repo.defaultBranch ? [repo.defaultBranch] : ["main", "master"];
    return typeOfTrigger(trigger) === "push" && defaults.includes(branch);
  },
  (trigger) =>
    `${describeRef(trigger)} The default branch is ${trigger.push.repo.defaultBranch ?? "unknown"}.`,
);

export const ToPublicRepo: PushTest = factTest("ToPublicRepo", ({ push }) => push.repo.isPrivate === false);

/** The head commit is one that a machine made. */
export const FromAtomist: PushTest = factTest("FromAtomist", ({ push }) =>
  /\[atomist(:generated)?\]/i.test(push.after.message),
);

/** For a pull request, this tests its own branch. It never passes for a tag. */
export function isBranch(pattern: NamePattern): PushTest {
  const matches = matcherOf("isBranch", pattern);
  return factTest(
    callText("isBranch", pattern),
    ({ push, tag }) => !tag && matches(push.branch),
    describeRef,
  );
}

/** Tests `owner/name`. */
export function isRepo(pattern: NamePattern): PushTest {
  const matches = matcherOf("isRepo", pattern);
  const slug = ({ push: { repo } }: Trigger): string => `${repo.owner}/${repo.name}`;
  return factTest(
    callText("isRepo", pattern),
    (trigger) => matches(slug(trigger)),
    (trigger) => `This is ${slug(trigger)}.`,
  );
}

/** Passes if the message of any pushed commit matches, or contains the text. */
export function hasCommit(pattern: RegExp | string): PushTest {
  if (!types.isRegExp(pattern)) checkedText("hasCommit", "a regular expression or a text", pattern);
  const matches = ({ message }: { message: string }): boolean =>
    typeof pattern === "string" ? message.includes(pattern) : message.search(pattern) >= 0;
  return new Test(callText("hasCommit", pattern), async ({ evaluation: { invocation, commit } }) => {
    const { after, commits = [] } = invocation.push;
    if ([after, ...commits].some(matches)) return true;
    // A forge lists only some of a long push, and none of a pull request.
    return commit?.canFetch && (await commit.newCommits(MAX_SEARCHED_COMMITS)).some(matches);
  });
}

function triggerTest(
  type: TriggerType,
  testName: string,
  pattern: NamePattern | undefined,
  nameOf: (trigger: Trigger) => string | undefined,
): PushTest {
  const matches = pattern === undefined ? () => true : matcherOf(testName, pattern);
  return new Test(
    callText(testName, pattern),
    (step) => {
      const name = nameOf(step.evaluation.invocation);
      step.detail = describeRef(step.evaluation.invocation);
      return (step.admitting = name !== undefined && matches(name));
    },
    { admits: [type] },
  );
}

/** Lets a rule fire for tags: all of them, or those whose name fits. */
export function isTag(pattern?: NamePattern): PushTest {
  return triggerTest("tag", "isTag", pattern, ({ tag }) => tag?.name);
}

/** Lets a rule fire for pull requests: all of them, or those into a branch that fits. */
export function isPullRequest(baseBranch?: NamePattern): PushTest {
  return triggerTest("pull_request", "isPullRequest", baseBranch, (it) => it.pullRequest?.baseBranchName);
}
