import { createHash } from "node:crypto";
import * as z from "zod";
import { fitText, fitTitle } from "../fit-text.js";
import type { ForgeApi } from "../forge-api.js";
import { first, type Rest } from "../rest.js";
import { MAX_BODY_LENGTH } from "./variant.js";

const commentShape = z.object({ id: z.number(), html_url: z.string(), body: z.string().nullish() });
const issueShape = commentShape.extend({
  number: z.number(),
  title: z.string(),
  pull_request: z.unknown().optional(),
});

/**
 * A forge does not show this line, by which the text is found again. It comes first, where neither an
 * unclosed code block nor a reply that quotes the text has it.
 */
const markerOf = (key: string): string =>
  `<!-- open-sdm ${createHash("sha256").update(key).digest("hex").slice(0, 16)} -->`;

const marked = (key: string, body: string): string =>
  `${markerOf(key)}\n${fitText(body, MAX_BODY_LENGTH)}`.trimEnd();

const hasKey = (key: string, { body }: { body?: string | null }): boolean =>
  body?.startsWith(markerOf(key)) ?? false;

export function issueCalls(rest: Rest): Pick<ForgeApi, "ensureIssue" | "ensureComment"> {
  return {
    async ensureIssue(repo, { key, title, body }) {
      const api = rest.repo(repo);
      const draft = { title: fitTitle(title), body: marked(key, body) };
      const known = await first(
        api.list("/issues", issueShape, { state: "open" }),
        (issue) => !issue.pull_request && hasKey(key, issue),
      );
      const issue = known ?? (await api.write("POST", "/issues", draft, issueShape));
      if (known && (known.title !== draft.title || known.body !== draft.body)) {
        await api.write("PATCH", `/issues/${known.number}`, draft);
      }
      return { number: issue.number, url: issue.html_url, created: !known };
    },

    async ensureComment(repo, number, { key, body }) {
      const api = rest.repo(repo);
      const path = `/issues/${number}/comments`;
      const draft = { body: marked(key, body) };
      const known = await first(api.list(path, commentShape), (comment) => hasKey(key, comment));
      const comment = known ?? (await api.write("POST", path, draft, commentShape));
      if (known && known.body !== draft.body) await api.write("PATCH", `/issues/comments/${known.id}`, draft);
      return { url: comment.html_url, created: !known };
    },
  };
}
