import { codeOf, messageOf, RateLimitError, SdmError } from "../../support/errors.js";
import { within } from "../../support/time-limit.js";
import type { Hub } from "../hub.js";
import { toJson } from "../store/columns.js";
import { getRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { logFailure, startWorker, type Worker } from "../worker.js";
import { actions, type Scene } from "./actions.js";
import { advance, changeParts, courseOf, lockCampaign } from "./advance.js";
import { afterFailure, decidePart, nextLook, type Action, type Change } from "./decide-part.js";
import { factsOf, refreshMsFor } from "./facts.js";
import type { PartRow } from "./tables.js";

const BATCH_SIZE = 50;
const MAX_ACTIONS = 4;
const ACTION_MS = 120_000;
/** Longer than an action may take, so two hubs never act on one part together. */
const CLAIM_MS = ACTION_MS + 30_000;
const MAX_PROBLEM_LENGTH = 1_000;
const LASTING_FAULTS = ["unauthenticated", "forbidden", "not-found", "conflict", "invalid", "too-large"];
const UNCLAIMED = { claimedBy: null, claimedUntil: 0 };

type Look = Omit<Scene, "signal">;

/** Looks at each part that is due, and takes the step that `decidePart` names. It remembers nothing itself. */
export class CampaignWorker {
  private readonly acting = new Set<Promise<void>>();
  private readonly stopping = new AbortController();
  private readonly worker: Worker;

  private constructor(private readonly hub: Hub) {
    const topics = [Topic.campaigns];
    this.worker = startWorker(hub, {
      task: "advance campaigns",
      topics,
      sweepMs: 500,
      run: () => this.pass(),
    });
  }

  /** SQLite has no other hub, so any claim is left from one that was killed. */
  static async start(hub: Hub): Promise<CampaignWorker> {
    if (hub.store.kind === "sqlite") {
      await hub.store.write(({ db }) =>
        db.updateTable("campaignPart").set(UNCLAIMED).where("claimedBy", "is not", null).execute(),
      );
    }
    return new CampaignWorker(hub);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.worker.stop();
    await Promise.all(this.acting);
  }

  private async pass(): Promise<boolean> {
    const { store } = this.hub;
    const due = await store.db
      .selectFrom("campaignPart")
      .selectAll()
      .where("lookAt", "<=", Date.now())
      .where("claimedUntil", "<=", Date.now())
      .orderBy("lookAt")
      .limit(BATCH_SIZE)
      .execute();
    if (due.length === 0) return false;

    const { open } = await store.db
      .selectFrom("campaignPart")
      .select(({ fn }) => fn.countAll<number>().as("open"))
      .where("lookAt", "is not", null)
      .where("state", "=", "pull_request")
      .executeTakeFirstOrThrow();
    const waiting: PartRow[] = [];
    for (const part of due) {
      if (this.acting.size >= MAX_ACTIONS || this.stopping.signal.aborted) break;
      const isWaiting = await this.look(part, refreshMsFor(open)).catch((error: unknown) => {
        logFailure(this.hub.logger, `advance the campaign ${part.campaignId} in ${part.slug}`, error);
        return true;
      });
      if (isWaiting) waiting.push(part);
    }
    await this.putOff(waiting);
    return due.length === BATCH_SIZE && this.acting.size < MAX_ACTIONS;
  }

  /** True if there is nothing to do for it now. */
  private async look(part: PartRow, refreshMs: number): Promise<boolean> {
    const { hub } = this;
    const { db } = hub.store;
    const campaign = await getRow(db, "campaign", part.campaignId);
    const repo = await getRow(db, "repo", part.repoId);
    const facts = await factsOf(hub, repo, part, refreshMs);
    const step = decidePart(courseOf(campaign), part, facts, Date.now());
    if (step.kind === "wait") return true;

    const look = { hub, campaign, part, repo, facts };
    const claim = { claimedBy: hub.id, claimedUntil: Date.now() + CLAIM_MS };
    const isOurs = await hub.store.write(async (tx) => {
      const locked = await lockCampaign(tx, campaign.id);
      if (locked.state !== campaign.state || locked.rules !== campaign.rules) return false;
      if (step.kind === "note") return note(tx, { ...look, campaign: locked }, step.change);
      return save(tx, part, claim);
    });
    if (isOurs && step.kind !== "note") {
      const done: Promise<void> = this.act(look, step.kind, claim.claimedUntil)
        .catch((error: unknown) => logFailure(hub.logger, `advance the campaign ${campaign.id}`, error))
        .finally(() => {
          this.acting.delete(done);
          this.worker.wake();
        });
      this.acting.add(done);
    }
    return false;
  }

  private async act(look: Look, action: Action, claimedUntil: number): Promise<void> {
    const { hub, campaign, part } = look;

    // The reason for a refused merge, or for a second run that did not work, stays until that is tried again.
    const staysSo = (change: Change): boolean =>
      Boolean(change.refused ?? part.refused) || part.outcome === "failed" || part.outcome === "skipped";
    const cleared = (change: Change): Change => ({
      failures: 0,
      ...(!staysSo(change) && { problem: null }),
      ...change,
    });
    const change = await within(ACTION_MS, this.stopping.signal, (signal) =>
      actions[action]({ ...look, signal }),
    ).then(cleared, (error: unknown) =>
      this.stopping.signal.aborted ? {} : afterError(look, action, error),
    );
    const changedAt = (change.state ?? change.sha ?? change.turn) ? { changedAt: Date.now() } : {};
    await hub.store.write(async (tx) => {
      const locked = await lockCampaign(tx, campaign.id);
      await changeParts(tx, campaign.id, { ...change, ...changedAt, ...UNCLAIMED })
        .where((where) => where.and({ id: part.id, claimedBy: hub.id, claimedUntil }))
        .execute();
      if (isNews(part, change)) await advance(hub, tx, locked);
    });
  }

  private async putOff(parts: PartRow[]): Promise<void> {
    for (const campaignId of new Set(parts.map((part) => part.campaignId))) {
      await this.hub.store.write(async (tx) => {
        await tx.lock(`campaign:${campaignId}`);
        for (const part of parts.filter((one) => one.campaignId === campaignId)) {
          await tx.db
            .updateTable("campaignPart")
            .set({ lookAt: nextLook(part, Date.now()) })
            .where((where) => where.and({ id: part.id, version: part.version }))
            .execute();
        }
      });
    }
  }
}

/** False if the part has changed since it was read. */
async function save(tx: Transaction, { id, campaignId, version }: PartRow, change: Change): Promise<boolean> {
  const saved = await changeParts(tx, campaignId, change)
    .where((where) => where.and({ id, version }))
    .returning("id")
    .execute();
  return saved.length > 0;
}

async function note(tx: Transaction, { hub, campaign, part, facts }: Look, change: Change): Promise<boolean> {
  if (!(await save(tx, part, { ...change, changedAt: Date.now() }))) return false;
  const { task } = facts;
  if (task && task.kind !== "failed" && (task.pushed || part.sha === null)) {
    const report = toJson(task);
    await tx.db
      .insertInto("campaignChange")
      .values({ id: part.id, report })
      .onConflict((conflict) => conflict.column("id").doUpdateSet({ report }))
      .execute();
  }
  await advance(hub, tx, campaign);
  return true;
}

/** Asking the forge and hearing nothing new must not keep a campaign from growing old. */
const isNews = (part: PartRow, change: Change): boolean =>
  (Object.keys(change) as (keyof PartRow)[]).some(
    (key) => change[key] !== part[key] && !["seen", "refreshedAt", "lookAt", "failures"].includes(key),
  );

function afterError({ hub, campaign, part, facts }: Look, action: Action, error: unknown): Change {
  const message = messageOf(error).slice(0, MAX_PROBLEM_LENGTH);
  if (error instanceof RateLimitError) return { problem: message, lookAt: Date.now() + error.retryAfterMs };
  if (!(error instanceof SdmError)) logFailure(hub.logger, `advance the campaign ${campaign.id}`, error);
  const mayPass = !LASTING_FAULTS.includes(codeOf(error) ?? "");
  return afterFailure(part, action, { message, mayPass }, facts, Date.now());
}
