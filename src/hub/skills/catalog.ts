import type { Configurable, RegisteredSkill } from "../../protocol/skills.js";
import { fromJson, toJson } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";
import type { Configuration, OfferedSkill } from "./tables.js";

export interface Offer {
  machine: string;
  skill: RegisteredSkill;
}

export async function recordSkills(
  tx: Transaction,
  registrationId: string,
  listed: RegisteredSkill[] = [],
): Promise<void> {
  const skills = toJson(listed);
  await tx.db
    .insertInto("skillList")
    .values({ registrationId, skills })
    .onConflict((conflict) => conflict.column("registrationId").doUpdateSet({ skills }))
    .execute();
}

/**
 * Best first: a durable machine before an ephemeral one, so that a laptop which joins takes over no release,
 * and then one that is connected.
 */
export async function offers(db: Db): Promise<Offer[]> {
  const lists = await db
    .selectFrom("registration")
    .innerJoin("skillList", "registrationId", "registration.id")
    .select(({ selectFrom }) => [
      "name",
      "policy",
      "skills",
      selectFrom("session")
        .select("session.id")
        .whereRef("session.registrationId", "=", "registration.id")
        .limit(1)
        .as("aSession"),
    ])
    .where("active", "=", 1)
    .orderBy("name")
    .execute();
  const rank = ({ policy, aSession }: (typeof lists)[number]): number =>
    (policy === "durable" ? 0 : 2) + (aSession === null ? 1 : 0);
  return lists
    .sort((a, b) => rank(a) - rank(b))
    .flatMap(({ name, skills }) => fromJson(skills).map((skill) => ({ machine: name, skill })));
}

export const offerFor = (
  all: readonly Offer[],
  { skill, machine }: Pick<Configuration, "skill" | "machine">,
): Offer | undefined =>
  all.find((offer) => offer.skill.name === skill && offer.machine === (machine ?? offer.machine));

export function offeredSkills(all: readonly Offer[]): OfferedSkill[] {
  const byName = new Map<string, OfferedSkill>();
  for (const { machine, skill } of all) {
    const known = byName.get(skill.name);
    if (known) known.machines.push(machine);
    else byName.set(skill.name, { ...skill, machines: [machine] });
  }
  return [...byName.values()].sort((a, b) => a.name.localeCompare(b.name));
}

export function integrationTypes(all: readonly Offer[]): Configurable[] {
  const types = all.flatMap(({ skill }) => skill.integrations.map(({ type }) => type));
  return types.filter((type, index) => types.findIndex(({ name }) => name === type.name) === index);
}
