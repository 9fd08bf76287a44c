import { sql } from "kysely";
import type { Forge } from "../../forge/forge.js";
import type { Context } from "../graphql/context.js";
import { Entity } from "../graphql/entity.js";
import type { Arguments } from "../graphql/filters.js";
import type { RepoRow } from "./tables.js";

export const orgs = new Entity("org", { order: ["owner", "asc"] });
export const repos = new Entity("repo", {
  order: ["name", "asc"],
  conditions: { hasProblem: (yes) => (yes ? sql`problem is not null` : sql`problem is null`) },
});
export const accounts = new Entity("account", { order: ["id", "asc"] });

/** The resolver of every `repo` field. */
export const repoOf = (row: { repoId: string }, args: Arguments, context: Context): Promise<RepoRow | null> =>
  repos.find(context, row.repoId, args);

/** The address of a page on the repository's forge. */
export async function pageUrl(
  context: Context,
  repoId: string,
  page?: Parameters<Forge["webUrl"]>[1],
): Promise<string | null> {
  const repo = await repos.get(context, repoId);
  return context.hub.forges.get(repo.connectionId)?.webUrl(repo, page) ?? null;
}
