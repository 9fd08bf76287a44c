import type { Forge, RepoName } from "./forge.js";

function repoPath({ owner, name }: RepoName): string {
  return `${encodeURIComponent(owner)}/${encodeURIComponent(name)}`;
}

/** The addresses of a forge that lays out its site as GitHub does. */
export function addressesUnder(
  url: string | undefined,
  pullRequestFolder: string,
): Pick<Forge, "url" | "cloneUrl" | "webUrl"> {
  return {
    url,
    cloneUrl: (repo) => url && `${url}/${repoPath(repo)}.git`,
    webUrl(repo, page) {
      if (url === undefined) return undefined;
      const home = `${url}/${repoPath(repo)}`;
      if (!page) return home;
      if ("commit" in page) return `${home}/commit/${encodeURIComponent(page.commit)}`;
      if ("issue" in page) return `${home}/issues/${page.issue}`;
      return `${home}/${pullRequestFolder}/${page.pullRequest}`;
    },
  };
}
