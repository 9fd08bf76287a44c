import { randomBytes } from "node:crypto";
import * as z from "zod";
import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import { asCaller } from "../commands/requester.js";
import { partOf } from "../commands/runs.js";
import type { RunRow } from "../commands/tables.js";
import type { Actor } from "../goals/interventions.js";
import { parseInput } from "../http/answers.js";
import { requireMachine, requireRole } from "../keys/access.js";
import { batchesOf, fromJson, newId, toJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { advance, lockCampaign } from "./advance.js";
import { goOn, runAgain } from "./controls.js";
import { isClosing } from "./decide-campaign.js";
import { UNSTARTED, type CampaignRow, type Rules } from "./tables.js";

const MAX_REPOS = 5_000;
const MAX_PARAMETERS_LENGTH = 64 * 1024;

const USUAL_RULES: Rules = {
  buildAware: false,
  waveSize: 0,
  merge: "manual",
  mergeMethod: "merge",
  haltOnRed: false,
  checksTimeoutSeconds: 3600,
};

const label = z.string().min(1).max(300);

const campaignRequest = z.object({
  registration: label,
  transform: label,
  key: label,
  title: z.string().transform((text) => text.slice(0, 300)),
  parameters: z
    .record(z.string(), z.unknown())
    .refine((given) => toJson(given).length <= MAX_PARAMETERS_LENGTH, "may take 64 KB at most"),
  base: label.nullish(),
  repoIds: z.array(z.string()).min(1).max(MAX_REPOS),
  correlationId: z.string().nullish(),
  rules: z.object({
    buildAware: z.boolean().nullish(),
    waveSize: z.int().min(0).max(MAX_REPOS).nullish(),
    merge: z.enum(["manual", "green", "unchecked"]).nullish(),
    mergeMethod: z.enum(["merge", "squash", "rebase"]).nullish(),
    haltOnRed: z.boolean().nullish(),
    checksTimeoutSeconds: z
      .int()
      .min(1)
      .max(7 * 24 * 3600)
      .nullish(),
  }),
});

type Request = z.infer<typeof campaignRequest>;

/** Starts a campaign, or resumes the one with the same key, and has the transform run in each of these repositories. */
export function startCampaign({ hub, caller }: Actor, input: { registration: string }): Promise<CampaignRow> {
  requireMachine(caller, input.registration);
  const request = parseInput(campaignRequest, input, "The campaign");
  const { registration, transform, key, title, base = null } = request;
  return hub.store.write(async (tx) => {
    const run = await runOf(tx, request);
    const starter = run ? asCaller(fromJson(run.requester)) : caller;
    const known = await openCampaign(tx, request);
    const given = Object.entries(request.rules).filter(([, value]) => (value ?? null) !== null);
    const rules: Rules = { ...(known ? fromJson(known.rules) : USUAL_RULES), ...Object.fromEntries(given) };
    // A transform may be open to lesser roles, and these powers are not.
    if (run && (rules.merge !== "manual" || known?.state === "halted")) requireRole(starter, "operator");

    const now = Date.now();
    const campaign: CampaignRow = {
      ...{ id: randomBytes(4).toString("hex"), registration, transform, key, deletesBranches: 0 },
      ...{ startedBy: starter.name, home: run ? homeOf(run) : null, createdAt: now, updatedAt: now },
      ...known,
      ...{ title, base, state: "running", parameters: toJson(request.parameters), rules: toJson(rules) },
    };
    if (known) await goOn(tx, known.id);
    else await tx.db.insertInto("campaign").values(campaign).execute();
    await addParts(tx, campaign.id, [...new Set(request.repoIds)]);
    await audit(tx, starter, known ? "campaign.resume" : "campaign.start", `${campaign.id} (${transform})`);
    return advance(hub, tx, campaign);
  });
}

function runOf({ db }: Transaction, { correlationId, registration }: Request): Promise<RunRow | undefined> {
  const id = correlationId?.replace(/\.\d+$/, "") ?? "";
  return db
    .selectFrom("commandRun")
    .selectAll()
    .where((where) => where.and({ id, machine: registration }))
    .executeTakeFirst();
}

const homeOf = (run: RunRow): CampaignRow["home"] =>
  toJson({ place: run.place, thread: fromJson(run.origin).thread, local: partOf(run).local });

async function openCampaign(
  tx: Transaction,
  { registration, key }: Request,
): Promise<CampaignRow | undefined> {
  await tx.lock(`campaigns:${registration}:${key}`);
  const found = await tx.db
    .selectFrom("campaign")
    .select("id")
    .where((where) => where.and({ registration, key }))
    .where("state", "!=", "closed")
    .executeTakeFirst();
  const campaign = found && (await lockCampaign(tx, found.id));
  if (!campaign || !isClosing(campaign)) return campaign;
  throw new SdmError(
    "conflict",
    `The campaign ${campaign.id} is still closing. Run this again once it has closed.`,
  );
}

async function addParts(tx: Transaction, campaignId: string, repoIds: string[]): Promise<void> {
  const { db } = tx;
  for (const batch of batchesOf(repoIds)) {
    const repos = await db
      .selectFrom("repo")
      .select(["id", "owner", "name"])
      .where("id", "in", batch)
      .execute();
    const missing = batch.find((id) => !repos.some((repo) => repo.id === id));
    if (missing !== undefined)
      throw new SdmError("not-found", `There is no repository with the id "${missing}".`);
    const parts = repos.map(({ id: repoId, owner, name }) => ({
      ...{ ...UNSTARTED, id: newId(), campaignId, repoId },
      ...{ slug: `${owner}/${name}`.toLowerCase(), changedAt: Date.now() },
    }));
    await db
      .insertInto("campaignPart")
      .values(parts)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    await runAgain(tx, campaignId, (where) => where("repoId", "in", batch));
  }
}
