import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { UnwatchRepoDocument, WatchRepoDocument } from "../../protocol/generated/cli.js";
import { plain, print } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { findRepos, parseTarget } from "../remote/target.js";

export async function watch(place: string, options: HubOptions & { name?: string }): Promise<void> {
  const { graph } = findHub(options);
  const url = existsSync(place) || !place.includes(":") ? resolve(place) : place;
  const { owner, name } = options.name ? parseTarget(options.name) : { owner: undefined, name: undefined };
  const { watchRepo: repo } = await graph.request(WatchRepoDocument, { url, owner, name });
  print(
    plain(`Watching ${repo.owner}/${repo.name} at ${repo.cloneUrl}. Its next push or commit gets goals.`),
  );
}

export async function unwatch(slug: string, options: HubOptions): Promise<void> {
  const { graph } = findHub(options);
  const repos = await findRepos(graph, parseTarget(slug));
  const watched = repos.filter(({ providerId }) => providerId === "git");
  // With none, the hub says why.
  for (const { id } of watched.length > 0 ? watched : repos) {
    const { unwatchRepo } = await graph.request(UnwatchRepoDocument, { id });
    print(plain(`No longer watching ${unwatchRepo.cloneUrl}.`));
  }
}
