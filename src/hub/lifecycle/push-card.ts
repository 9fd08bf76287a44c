import { words, link } from "../chat/markup.js";
import type { Hub } from "../hub.js";
import { commitId } from "../pushes/tables.js";
import { slugOf } from "../repos/names.js";
import type { RepoRow } from "../repos/tables.js";
import { fromJson } from "../store/columns.js";
import { findRow } from "../store/rows.js";
import { pushUrl, repoUrl } from "../web/links.js";
import { namesOf, type Card } from "./card.js";
import { goalsCard } from "./goals-card.js";

const SHOWN_COMMITS = 5;

/** A push to a branch, or a tag. */
export async function pushCard(hub: Hub, repo: RepoRow, id: string): Promise<Card | undefined> {
  const { db } = hub.store;
  const push = await findRow(db, "push", id);
  if (!push?.sha) return undefined;
  const listed = [...new Set([...fromJson(push.commits), push.sha])];
  const shas = listed.slice(-SHOWN_COMMITS).reverse();
  const ids = shas.map((sha) => commitId(repo.id, sha));
  const commits = await db.selectFrom("gitCommit").selectAll().where("id", "in", ids).execute();
  const nameOf = await namesOf(db, [push.pusherId, ...commits.map((commit) => commit.authorId)]);

  const lines = shas.map((sha) => {
    const { message, authorId = null } = commits.find((commit) => commit.sha === sha) ?? {};
    const url = hub.forges.get(repo.connectionId)?.webUrl(repo, { commit: sha });
    const author = nameOf(authorId);
    return [link(url, sha.slice(0, 7)), message && words(message), author && `(${author})`]
      .filter(Boolean)
      .join(" ");
  });
  if (listed.length > shas.length) lines.push(`and ${listed.length - shas.length} more`);

  const ref = link(pushUrl(hub, id), words(push.name));
  const place = link(repoUrl(hub, repo.id), words(slugOf(repo)));
  const pusher = nameOf(push.pusherId);
  const goals = await goalsCard(hub, { triggerId: id, sha: push.sha });
  return {
    text: `${push.refType === "tag" ? "Tag" : "Push to"} ${ref} of ${place}${pusher ? ` by ${pusher}` : ""}`,
    attachments: [{ text: lines.join("\n") }, ...goals.attachments],
    actions: goals.actions,
  };
}
