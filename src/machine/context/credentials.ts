import type { GraphClient } from "../../client/graph-client.js";
import { GitCredentialsDocument, RepoIdsDocument } from "../../protocol/generated/machine.js";
import { SdmError } from "../../support/errors.js";
import type { HiddenValues } from "./hidden-values.js";

export interface Credentials {
  /**
   * A token for the forge's API and for git: by default for the invocation's repository. It may expire
   * within the hour, so ask each time you need one. Logs and messages mask it.
   */
  token(this: void, repo?: { owner: string; repo: string }): Promise<string>;
}

export function credentialsOf(
  graphClient: GraphClient,
  hidden: HiddenValues,
  own: { id: string; owner: string; name: string } | undefined,
): Credentials {
  async function find({ owner, repo: name }: { owner: string; repo: string }): Promise<string> {
    if (own?.owner === owner && own.name === name) return own.id;
    const [found, other] = (await graphClient.request(RepoIdsDocument, { owner, name })).Repo;
    if (!found) throw new SdmError("not-found", `The hub knows no repository ${owner}/${name}.`);
    if (other) throw new SdmError("conflict", `Several forges have a repository ${owner}/${name}.`);
    return found.id;
  }

  return {
    async token(repo = own && { owner: own.owner, repo: own.name }) {
      if (!repo?.owner || !repo.repo) {
        throw new SdmError("usage", "Name the repository: credentials.token({ owner, repo }).");
      }
      const { gitCredentials } = await graphClient.request(GitCredentialsDocument, {
        repoId: await find(repo),
      });
      if (!gitCredentials) {
        throw new SdmError(
          "not-found",
          `The hub has no token for ${repo.owner}/${repo.repo}. Connect its forge.`,
        );
      }
      hidden.add([gitCredentials.password]);
      return gitCredentials.password;
    },
  };
}
