import * as z from "zod";
import { codeOf, SdmError } from "../../support/errors.js";
import { fitLine } from "../fit-text.js";
import type { ForgeApi, ForgeRepo } from "../forge-api.js";
import type { RepoName } from "../forge.js";
import { all, type Rest, segment, segments, unlessMissing } from "../rest.js";
import type { Variant } from "./variant.js";

const MAX_DESCRIPTION_LENGTH = 350;

export const repoShape = z.object({
  id: z.number(),
  name: z.string(),
  owner: z.object({ login: z.string(), type: z.string().optional() }),
  private: z.boolean(),
  archived: z.boolean().default(false),
  default_branch: z.string().optional(),
  size: z.number().optional(),
  empty: z.boolean().optional(),
});
export type RepoJson = z.infer<typeof repoShape>;

const branchShape = z.object({
  name: z.string(),
  commit: z.object({ sha: z.string().optional(), id: z.string().optional() }),
});

/** Undefined for credentials that are no user's, or may not say whose they are. */
export async function ownLogin(rest: Rest): Promise<string | undefined> {
  try {
    return (await rest.get("/user", z.object({ login: z.string() }))).login;
  } catch (error) {
    if (codeOf(error) === "forbidden") return undefined;
    throw error;
  }
}

export const isOwn = async (rest: Rest, owner: string): Promise<boolean> =>
  (await ownLogin(rest.as({ owner })))?.toLowerCase() === owner.toLowerCase();

export async function reposOfOwner(rest: Rest, owner: string): Promise<RepoJson[]> {
  const list = (path: string): Promise<RepoJson[]> => all(rest.as({ owner }).list(path, repoShape));
  // GitHub lists a user's private repositories only as one's own, among those of others that one can reach.
  const repos =
    (await unlessMissing(list(`/orgs/${segment(owner)}/repos`))) ??
    (await list((await isOwn(rest, owner)) ? "/user/repos" : `/users/${segment(owner)}/repos`));
  return repos.filter((repo) => repo.owner.login.toLowerCase() === owner.toLowerCase());
}

export function repoCalls(
  rest: Rest,
  variant: Variant,
): Pick<ForgeApi, "listRepos" | "findRepo" | "ensureRepo" | "deleteRepo" | "addTopics" | "deleteBranch"> {
  /** GitHub has no word for it, and gives a small repository the size 0 too. */
  const isEmpty = async (repo: RepoName, { empty, size }: RepoJson): Promise<boolean> =>
    empty ??
    (!size && (await rest.repo(repo).get("/branches", z.array(z.unknown()), { per_page: "1" })).length === 0);

  async function describe(json: RepoJson): Promise<ForgeRepo> {
    const repo = { owner: json.owner.login, name: json.name };
    return {
      ...repo,
      forgeId: String(json.id),
      ownerType:
        json.owner.type === undefined ? undefined : json.owner.type === "User" ? "user" : "organization",
      defaultBranch: json.default_branch || undefined,
      isPrivate: json.private,
      isArchived: json.archived,
      isEmpty: await isEmpty(repo, json),
    };
  }

  /** The old name of a renamed repository leads to it, and must not be taken for it. */
  async function named(repo: RepoName): Promise<RepoJson | undefined> {
    const json = await unlessMissing(rest.repo(repo).get("", repoShape));
    const isIt =
      `${json?.owner.login}/${json?.name}`.toLowerCase() === `${repo.owner}/${repo.name}`.toLowerCase();
    return isIt ? json : undefined;
  }

  return {
    async listRepos(owner) {
      const repos: ForgeRepo[] = [];
      for (const json of await variant.reposOf(rest, owner)) repos.push(await describe(json));
      return repos;
    },

    async findRepo(repo) {
      const json = await unlessMissing(rest.repo(repo).get("", repoShape));
      return json && describe(json);
    },

    async ensureRepo({ owner, name, description = "", isPrivate }) {
      // GitHub would turn any other character into a dash, and so make a repository of another name.
      if (!/^[\w.-]{1,100}$/.test(name) || /\.git$/i.test(name)) {
        throw new SdmError(
          "invalid",
          `"${name}" cannot be a repository's name. Use up to 100 letters, digits, dashes, dots and underscores.`,
        );
      }
      const known = await named({ owner, name });
      if (known) return { ...(await describe(known)), created: false };
      const path = (await isOwn(rest, owner)) ? "/user/repos" : `/orgs/${segment(owner)}/repos`;
      const body = { name, description: fitLine(description, MAX_DESCRIPTION_LENGTH), private: isPrivate };
      const json = await rest.as({ owner }).write("POST", path, body, repoShape);
      return { ...(await describe({ ...json, empty: true })), created: true };
    },

    async deleteRepo(repo) {
      if (await named(repo)) await unlessMissing(rest.repo(repo).write("DELETE", ""));
    },

    async addTopics(repo, topics) {
      const { field, maxCount, maxLength } = variant.topics;
      const shape = z.object({ [field]: z.array(z.string()).nullable() });
      const had = (await rest.repo(repo).get("/topics", shape))[field] ?? [];
      const wanted = [...new Set([...had, ...topics.map((topic) => spellTopic(topic, maxLength))])];
      if (wanted.length > maxCount) {
        throw new SdmError(
          "invalid",
          `${repo.owner}/${repo.name} can have ${maxCount} topics, not ${wanted.length}.`,
        );
      }
      if (wanted.length > had.length) await rest.repo(repo).write("PUT", "/topics", { [field]: wanted });
      return wanted;
    },

    async deleteBranch(repo, branch, sha) {
      const found = await unlessMissing(rest.repo(repo).get(`/branches/${segments(branch)}`, branchShape));
      if (found?.name !== branch) return;
      const tip = found.commit.sha ?? found.commit.id;
      if (sha !== undefined && tip !== sha) {
        throw new SdmError(
          "conflict",
          `The branch ${branch} has moved on from ${sha.slice(0, 7)}, so it is kept.`,
        );
      }
      await unlessMissing(rest.repo(repo).write("DELETE", `${variant.branchRefs}/${segments(branch)}`));
    },
  };
}

function spellTopic(topic: string, maxLength: number): string {
  const spelled = topic
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-/, "")
    .slice(0, maxLength)
    .replace(/-$/, "");
  if (spelled !== "") return spelled;
  throw new SdmError("invalid", `"${topic}" cannot be a topic: it needs a letter from a to z, or a digit.`);
}
