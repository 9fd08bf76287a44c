import * as z from "zod";
import { SdmError, messageOf } from "../../support/errors.js";
import { fitText, fitTitle } from "../fit-text.js";
import type { ForgeApi, ForgePullRequest } from "../forge-api.js";
import { statusOf } from "../forge-fetch.js";
import type { RepoName } from "../forge.js";
import { first, type Rest, unlessMissing } from "../rest.js";
import { MAX_BODY_LENGTH, type Variant } from "./variant.js";

const side = z.object({
  ref: z.string(),
  label: z.string().nullish(),
  sha: z.string(),
  repo: z.object({ id: z.number() }).nullish(),
});

const pullShape = z.object({
  number: z.number(),
  html_url: z.string(),
  state: z.enum(["open", "closed"]),
  merged_at: z.string().nullish(),
  merge_commit_sha: z.string().nullish(),
  head: side,
  base: side,
});
type PullJson = z.infer<typeof pullShape>;

/** Once a branch is deleted, Gitea keeps its name only as the label. */
const headOf = ({ head }: PullJson): string => (head.ref.startsWith("refs/pull/") && head.label) || head.ref;

const describe = (json: PullJson): ForgePullRequest => ({
  number: json.number,
  url: json.html_url,
  state: json.merged_at ? "merged" : json.state,
  head: headOf(json),
  headSha: json.head.sha,
  base: json.base.ref,
  mergeSha: (json.merged_at && json.merge_commit_sha) || undefined,
});

export function pullRequestCalls(
  rest: Rest,
  variant: Variant,
): Pick<ForgeApi, "ensurePullRequest" | "findPullRequest" | "mergePullRequest" | "closePullRequest"> {
  const get = async (repo: RepoName, number: number): Promise<ForgePullRequest> =>
    describe(await rest.repo(repo).get(`/pulls/${number}`, pullShape));

  async function newest(
    repo: RepoName,
    state: "open" | "all",
    { head, base }: { head: string; base?: string },
  ): Promise<ForgePullRequest | undefined> {
    const found = await first(
      rest.repo(repo).list("/pulls", pullShape, { state, ...variant.pullFilter(repo, { head, base }) }),
      (json) =>
        headOf(json) === head &&
        json.head.repo?.id === json.base.repo?.id &&
        json.base.ref === (base ?? json.base.ref),
    );
    return found && describe(found);
  }

  return {
    async ensurePullRequest(repo, { title, body, head, base }) {
      const open = await newest(repo, "open", { head, base });
      if (open) return { ...open, created: false };
      const draft = {
        title: fitTitle(title),
        body: fitText(body, MAX_BODY_LENGTH),
        head,
        base,
      };
      try {
        return {
          ...describe(await rest.repo(repo).write("POST", "/pulls", draft, pullShape)),
          created: true,
        };
      } catch (error) {
        const raced =
          [409, 422].includes(statusOf(error) ?? 0) && (await newest(repo, "open", { head, base }));
        if (!raced) throw error;
        return { ...raced, created: false };
      }
    },

    findPullRequest: (repo, which) =>
      "number" in which ? unlessMissing(get(repo, which.number)) : newest(repo, "all", which),

    async mergePullRequest(repo, number, merge) {
      const refuse = (reason: string): SdmError =>
        new SdmError("conflict", `Cannot merge ${repo.owner}/${repo.name}#${number}: ${reason}`);
      const pull = await get(repo, number);
      if (pull.state === "merged") return pull;
      if (pull.state === "closed") throw refuse("it is closed.");
      if (pull.headSha !== merge.sha)
        throw refuse(`its head is ${pull.headSha.slice(0, 7)}, not ${merge.sha.slice(0, 7)}.`);
      await variant.merge(rest.repo(repo), number, merge).catch((error: unknown) => {
        throw [405, 409].includes(statusOf(error) ?? 0) ? refuse(messageOf(error)) : error;
      });
      return get(repo, number);
    },

    async closePullRequest(repo, number) {
      const pull = await get(repo, number);
      if (pull.state !== "open") return pull;
      return describe(
        await rest.repo(repo).write("PATCH", `/pulls/${number}`, { state: "closed" }, pullShape),
      );
    },
  };
}
