import { sql, type RawBuilder } from "kysely";
import { SdmError } from "../../support/errors.js";
import type { Context } from "../graphql/context.js";
import { Entity } from "../graphql/entity.js";
import { bareCommit } from "./commits.js";
import { commitId, type CommitRow } from "./tables.js";

const conditions = {
  afterId: (id: unknown): RawBuilder<unknown> => sql`id > ${id}`,
  since(time: string | number): RawBuilder<unknown> {
    if (Number.isNaN(Date.parse(String(time)))) {
      throw new SdmError("invalid", "`since` must be a time such as 2026-01-31T12:00:00Z.");
    }
    return sql`timestamp >= ${new Date(time).toISOString()}`;
  },
};

export const pushes = new Entity("push", {
  order: ["id", "desc"],
  scope: sql`"refType" = 'branch' and sha is not null`,
  aliases: { branch: "name" },
  conditions,
});

export const tags = new Entity("push", {
  order: ["id", "desc"],
  scope: sql`"refType" = 'tag' and sha is not null`,
  conditions,
});

export const deletedBranches = new Entity("push", {
  order: ["id", "desc"],
  scope: sql`"refType" = 'branch' and sha is null`,
});

export const branches = new Entity("ref", {
  order: ["name", "asc"],
  scope: sql`"refType" = 'branch' and sha is not null`,
});

export const commits = new Entity("gitCommit", {
  order: ["id", "asc"],
  // "g" sorts after every hexadecimal digit, so the index can serve this.
  conditions: { shaPrefix: (prefix) => sql`sha >= ${prefix} and sha < ${`${prefix}g`}` },
});

export async function commitAt(context: Context, repoId: string, sha: string): Promise<CommitRow> {
  return (await commits.find(context, commitId(repoId, sha))) ?? bareCommit(repoId, sha);
}
