import * as z from "zod";
import { SdmError } from "../../support/errors.js";
import { fitText, fitTitle } from "../fit-text.js";
import type { ForgeApi, ForgeRelease } from "../forge-api.js";
import { type Rest, segment, segments, unlessMissing } from "../rest.js";
import type { Variant } from "./variant.js";

const MAX_NOTES_LENGTH = 125_000;

const releaseShape = z
  .object({ tag_name: z.string(), html_url: z.string(), prerelease: z.boolean(), draft: z.boolean() })
  .transform(({ tag_name, html_url, ...flags }): ForgeRelease => ({
    tag: tag_name,
    url: html_url,
    ...flags,
  }));

export function releaseCalls(rest: Rest, variant: Variant): Pick<ForgeApi, "ensureRelease"> {
  return {
    async ensureRelease(repo, draft) {
      const api = rest.repo(repo);
      const { tag, name, body, prerelease } = draft;
      // By its tag, GitHub does not find a draft. Drafts are listed first.
      const known =
        (await unlessMissing(api.get(`/releases/tags/${segment(tag)}`, releaseShape))) ??
        (await api.get("/releases", z.array(releaseShape))).find((release) => release.tag === tag);
      if (known) return { ...known, created: false };
      // The forge would make the tag itself, on whatever commit the default branch has now.
      if (!(await unlessMissing(api.get(`${variant.tagRefs}/${segments(tag)}`, z.object({}))))) {
        throw new SdmError(
          "not-found",
          `${repo.owner}/${repo.name} has no tag ${tag} to release. Push it first.`,
        );
      }
      const fields = {
        tag_name: tag,
        name: fitTitle(name),
        body: fitText(body, MAX_NOTES_LENGTH),
        prerelease,
        ...variant.releaseFields(draft),
      };
      return { ...(await api.write("POST", "/releases", fields, releaseShape)), created: true };
    },
  };
}
