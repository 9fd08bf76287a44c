import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { UnwatchRepoDocument, WatchRepoDocument } from "../../protocol/generated/cli.js";
import { printJson } from "../print/json.js";
import { plain, print, shellWord } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { findTarget } from "../remote/target.js";
import type { RepoName } from "../commands/options.js";

export interface WatchOptions extends HubOptions {
  name?: RepoName;
}

export async function watch(place: string, options: WatchOptions): Promise<void> {
  const url = existsSync(place) || !place.includes(":") ? resolve(place) : place;
  const { watchRepo } = await findHub(options).graph.request(WatchRepoDocument, { url, ...options.name });
  const repo = `${watchRepo.owner}/${watchRepo.name}`;
  if (options.json) return printJson({ repo, cloneUrl: watchRepo.cloneUrl });
  print(
    plain(`Watching ${repo} at ${watchRepo.cloneUrl}. Its next push or commit gets goals.`),
    plain(`To give its default branch goals now: sdm replan ${shellWord(repo)}`),
  );
}

export async function unwatch(text: string, options: HubOptions): Promise<void> {
  const { graph } = findHub(options);
  const { slug, repos } = await findTarget(graph, text);
  const watched = repos.filter(({ providerId }) => providerId === "git");
  // With none, the hub says why.
  for (const { id } of watched.length > 0 ? watched : repos) {
    const { unwatchRepo } = await graph.request(UnwatchRepoDocument, { id });
    print(plain(`No longer watching ${unwatchRepo.cloneUrl}.`));
  }
  if (options.json) printJson({ unwatched: slug });
}
