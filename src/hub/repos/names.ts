import { SdmError } from "../../support/errors.js";
import type { Db } from "../store/store.js";
import type { RepoRow } from "./tables.js";

export const slugOf = ({ owner, name }: Pick<RepoRow, "owner" | "name">): string => `${owner}/${name}`;

/** By `NAME`, `OWNER/NAME` or id, in any case. */
export function reposNamed(db: Db, text: string): Promise<RepoRow[]> {
  const cut = text.lastIndexOf("/");
  const [owner, name] = [text.slice(0, Math.max(0, cut)).toLowerCase(), text.slice(cut + 1).toLowerCase()];
  return db
    .selectFrom("repo")
    .selectAll()
    .where(({ eb, fn }) => {
      const named = eb(fn("lower", ["name"]), "=", name);
      return eb("id", "=", text).or(cut < 0 ? named : named.and(fn("lower", ["owner"]), "=", owner));
    })
    .orderBy("owner")
    .limit(100)
    .execute();
}

export async function oneRepoNamed(db: Db, text: string): Promise<RepoRow> {
  const [repo, ...others] = await reposNamed(db, text);
  if (!repo) throw new SdmError("not-found", `The hub knows no repository "${text}". Give it as OWNER/NAME.`);
  if (others.length === 0) return repo;
  const list = [repo, ...others].map((one) => `${slugOf(one)} (${one.id})`).join(", ");
  throw new SdmError("invalid", `"${text}" may be any of ${list}. Give its owner too, or its id.`);
}
