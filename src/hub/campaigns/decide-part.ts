import { isRedCheck, type Checks } from "../../protocol/campaigns.js";
import type { TransformReport } from "../../protocol/transform-report.js";
import { flag } from "../store/columns.js";
import { isClosing, isOpen, mergesByItself, type Course } from "./decide-campaign.js";
import { UNSTARTED, type PartRow, type Rules } from "./tables.js";

/** How long an outside build has to show itself, before the answer is that nothing builds the commit. */
const FIRST_REPORT_MS = 2 * 60_000;
/** A pull request may start checks of its own, and they need a moment to say so. */
const SETTLE_MS = 10_000;
const TASK_MS = 24 * 60 * 60_000;

export interface Verdict {
  /** `stopped` is for checks that ended without an answer, such as by being canceled. */
  kind: "pending" | "passed" | "failed" | "stopped" | "none";
  description: string;
  url?: string;
}

/** What the hub's own rows say of a part. */
export interface Facts {
  /** Once the task that it is running has ended. */
  task?: TransformReport | { kind: "failed"; reason: string };
  verdict: Verdict;
  /** Differs when something has happened that the forge or git should be asked about. */
  news: string;
  /** They are asked this often anyway, since a webhook can be lost. */
  refreshMs: number;
  isOnForge: boolean;
}

export type Change = Partial<PartRow>;

/** Each of these reaches outside the store, and is safe to repeat. */
export type Action = "start" | "refresh" | "propose" | "report" | "merge" | "close" | "trace";

export type Step = { kind: "wait" } | { kind: "note"; change: Change } | { kind: Action };

const note = (change: Change): Step => ({ kind: "note", change });

/** What to do next for one repository. */
export function decidePart(course: Course, part: PartRow, facts: Facts, now: number): Step {
  const { rules } = course;
  if (part.turn === "running") {
    const late = { kind: "failed", reason: "No machine ran the transform within a day." } as const;
    const task = facts.task ?? (now - part.changedAt >= TASK_MS ? late : undefined);
    return task ? note(afterTask(part, task, facts.isOnForge, now)) : { kind: "wait" };
  }
  if (isClosing(course)) {
    if (part.turn !== "done")
      return note({ turn: "done", ...(part.state === "waiting" && { state: "closed" }) });
    if (isOpen(part)) return { kind: "close" };
  }
  if (part.turn === "due" && course.state === "running") return { kind: "start" };
  if (!isOpen(part) && !part.mergeSha) return { kind: "wait" };

  if (isOpen(part) && (facts.news !== part.seen || now - part.refreshedAt >= facts.refreshMs))
    return { kind: "refresh" };
  const change = judge(rules, part, facts.verdict, now);
  if (change) return note(change);
  if (!isOpen(part)) return { kind: part.state === "merged" && facts.news !== part.seen ? "trace" : "wait" };

  const { checks, sha } = part;
  const mayPass = checks === "passed" || checks === "none";
  if (part.state === "pull_request") {
    const isAsked = part.approvedSha === sha && mayPass && !part.refused;
    const isDue = course.state === "running" && mergesByItself(rules, part);
    return { kind: (isAsked || isDue) && now - part.since >= SETTLE_MS ? "merge" : "wait" };
  }
  if (part.proposes && (mayPass || !rules.buildAware)) return { kind: "propose" };
  return { kind: part.proposes && isRedCheck(checks) && part.reportedSha !== sha ? "report" : "wait" };
}

/** For a commit whose checks are still to come. */
export const awaitingChecks = (now: number): Change => ({
  ...{ checks: "pending", checksUrl: null, detail: null, since: now },
  ...{ approvedSha: null, refused: 0, excused: 0 },
});

function afterTask(part: PartRow, task: NonNullable<Facts["task"]>, isOnForge: boolean, now: number): Change {
  const ended: Change = { turn: "done", outcome: task.kind };
  const pushed = task.kind === "failed" ? undefined : task.pushed;
  const isFirst = part.state === "running";
  if (!pushed) {
    const state = task.kind === "changed" ? "unchanged" : task.kind;
    const reason = task.reason ?? null;
    // What an earlier run pushed still stands.
    return isFirst ? { ...ended, state, detail: reason } : { ...ended, problem: reason };
  }

  const { branch, base, sha } = pushed;
  const isFresh = task.kind === "changed";
  const proposes = flag(isOnForge && pushed.proposal !== undefined && branch !== base);
  if (part.mergeSha && !isFresh) return ended;
  if (isOpen(part) && branch === part.branch) {
    const goesOn: Change = { ...ended, proposes: flag(Boolean(proposes || part.pullNumber)) };
    return sha === part.sha ? goesOn : { ...goesOn, sha, ...awaitingChecks(now) };
  }
  return {
    ...{ ...ended, ...awaitingChecks(now), branch, base, sha, proposes, isFresh: flag(isFresh) },
    ...{ pullNumber: null, pullUrl: null, reportedSha: null, environments: UNSTARTED.environments },
    ...{ seen: "", refreshedAt: now, excused: sha === part.sha ? part.excused : 0 },
    ...(branch === base ? { state: "merged", mergeSha: sha } : { state: "branch", mergeSha: null }),
  };
}

/** Undefined if its checks stand as they did. */
function judge(rules: Rules, part: PartRow, verdict: Verdict, now: number): Change | undefined {
  const wasAnswered =
    part.checks === "passed" || part.checks === "failed" || (part.checks === "none" && !part.mergeSha);
  const since = verdict.kind === "pending" && wasAnswered ? now : part.since;
  const checks = checksOf(rules, verdict, now - since, part.mergeSha !== null);
  if (checks === part.checks) return undefined;
  const detail = { failed: verdict.description, timeout: `Timed out: ${verdict.description}` };
  return {
    ...{ checks, since, checksUrl: verdict.url ?? null },
    detail: checks === "failed" || checks === "timeout" ? detail[checks] : null,
    ...(checks === "passed" && { excused: 0 }),
  };
}

/** After a merge only a failure is red: newer pushes cancel goals there, and deploys wait for people. */
function checksOf(rules: Rules, { kind }: Verdict, waitedMs: number, isMerged: boolean): Checks {
  const timeoutMs = rules.checksTimeoutSeconds * 1000;
  switch (kind) {
    case "none":
      return waitedMs < Math.min(timeoutMs, FIRST_REPORT_MS) ? "pending" : "none";
    case "pending":
      return waitedMs < timeoutMs ? "pending" : isMerged ? "none" : "timeout";
    case "stopped":
      return isMerged ? "none" : "failed";
    default:
      return kind;
  }
}

const MAX_FAILURES = 3;

/** What a step that threw leaves. `mayPass` is for a fault such as a forge that is down. */
export function afterFailure(
  part: PartRow,
  action: Action,
  { message, mayPass }: { message: string; mayPass: boolean },
  { news }: Facts,
  now: number,
): Change {
  const failures = part.failures + 1;
  if (failures < MAX_FAILURES || (mayPass && action !== "start"))
    return { failures, problem: message, lookAt: now + Math.min(2 ** failures * 500, 10 * 60_000) };
  const givenUp = { failures: 0, problem: message };
  if (action === "merge") return { ...givenUp, refused: 1 };
  if (action === "trace") return { ...givenUp, seen: news };
  const ended: Change = action === "start" ? { turn: "done", outcome: "failed" } : {};
  if (action === "start" && part.state !== "waiting") return { ...givenUp, ...ended };
  return { ...ended, failures: 0, problem: null, state: "failed", checks: null, detail: message };
}

const WATCH_DEPLOYS_MS = 30 * 24 * 60 * 60_000;

/** When to look again at a part that waits. The longer nothing has happened, the less often. */
export function nextLook(part: PartRow, now: number): number | null {
  const quietMs = now - part.changedAt;
  const after = (maxMs: number): number => now + Math.round(Math.min(maxMs, Math.max(250, quietMs / 10)));
  if (part.turn === "running" || part.checks === "pending") return after(10_000);
  if (isOpen(part)) return after(60_000);
  return part.state === "merged" && quietMs < WATCH_DEPLOYS_MS ? after(10 * 60_000) : null;
}
