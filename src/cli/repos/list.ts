import { printJson } from "../print/json.js";
import { print, printTable } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { allRepos } from "../remote/target.js";

export async function listRepos(options: HubOptions): Promise<void> {
  const repos = (await allRepos(findHub(options).graph))
    .map(({ owner, name, providerId: connection, defaultBranch, cloneUrl, problem }) => ({
      repo: `${owner}/${name}`,
      connection,
      defaultBranch,
      cloneUrl,
      problem,
    }))
    .sort((one, other) => one.repo.localeCompare(other.repo));
  if (options.json) return printJson({ repos });
  if (repos.length === 0)
    return print("There are no repositories yet. Add some with sdm connect or sdm watch.");
  const rows = repos.map(({ repo, connection, defaultBranch, cloneUrl, problem }) =>
    [repo, connection, defaultBranch, cloneUrl, problem].map((cell) => cell ?? ""),
  );
  printTable(["REPOSITORY", "FROM", "BRANCH", "ADDRESS", ""], rows);
}
