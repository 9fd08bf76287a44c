import { fromJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { RegistrationRow } from "./tables.js";

export const machineLock = (name: string): string => `machine:${name}`;

export interface Version extends Pick<RegistrationRow, "id" | "policy" | "rank"> {
  /** `lost` while its only links are broken ones that may yet come back. */
  presence: "here" | "lost" | "gone";
}

export interface Succession<V> {
  /** Gets new events. */
  active: V | undefined;
  /** Who gets the events that wait for a version. Nobody, when no version of the name is left. */
  heirOf(version: V): V | undefined;
}

/** The rules by which the versions of one machine share its events. */
function succession<V extends Version>(versions: readonly V[]): Succession<V> {
  const latestFirst = versions.toSorted((a, b) => b.rank - a.rank);
  const durable = latestFirst.find(({ policy }) => policy === "durable");
  const active =
    latestFirst.find(
      (version) => version === durable || (version.policy === "ephemeral" && version.presence === "here"),
    ) ?? latestFirst.find(({ presence }) => presence === "lost");
  return {
    active,
    heirOf(version) {
      if (version.policy === "durable") return durable;
      return version.presence === "here" ? version : active;
    },
  };
}

/** Applies those rules after a version of this name has come or gone. */
export async function rebalance(tx: Transaction, name: string): Promise<void> {
  await tx.lock(machineLock(name));
  const rows = await tx.db
    .selectFrom("registration")
    .selectAll()
    .select(({ selectFrom }) => [
      selectFrom("session")
        .whereRef("registrationId", "=", "registration.id")
        .select(({ fn }) => fn.min<number | null>("lost").as("lost"))
        .as("allLost"),
      selectFrom("delivery")
        .whereRef("registrationId", "=", "registration.id")
        .select("id")
        .limit(1)
        .as("aDelivery"),
    ])
    .where("name", "=", name)
    .execute();
  const versions = rows.map((row) => ({
    ...row,
    presence: row.allLost === null ? ("gone" as const) : row.allLost ? ("lost" as const) : ("here" as const),
  }));
  const order = succession(versions);

  for (const version of versions) {
    const active = version === order.active ? 1 : 0;
    if (version.active !== active) {
      await tx.db.updateTable("registration").set({ active }).where("id", "=", version.id).execute();
    }
    const heir = order.heirOf(version);
    if (version.aDelivery === null || heir === version) continue;
    if (heir) await handOver(tx, version, heir);
    else await tx.db.deleteFrom("delivery").where("registrationId", "=", version.id).execute();
  }
  tx.notify(Topic.work);
  tx.notify(Topic.machines);
}

type Subscriber = Pick<RegistrationRow, "id" | "subscriptions">;

/** Moves waiting events. Those of a subscription that was renamed follow it to its new name. */
export async function handOver(tx: Transaction, from: Subscriber, to: Subscriber): Promise<void> {
  const [before, after] = [fromJson(from.subscriptions), fromJson(to.subscriptions)];
  const waiting = tx.db
    .updateTable("delivery")
    .where("registrationId", "=", from.id)
    .where("sessionId", "is", null);
  const added = after.filter(({ name }) => !before.some((old) => old.name === name));
  for (const old of before.filter(({ name }) => !after.some((kept) => kept.name === name))) {
    const index = added.findIndex(({ type }) => type === old.type);
    const [renamed] = index < 0 ? [] : added.splice(index, 1);
    if (renamed) await waiting.where("operation", "=", old.name).set({ operation: renamed.name }).execute();
  }
  if (from.id !== to.id) await waiting.set({ registrationId: to.id }).execute();
}
