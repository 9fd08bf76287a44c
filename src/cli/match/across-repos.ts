import { eachRepo } from "../../machine/fleet/each-repo.js";
import { NO_LOG } from "../../machine/fleet/on-commit.js";
import { gateOf } from "../../machine/fleet/selection.js";
import { slugOf } from "../../machine/fleet/target.js";
import { inspectRepo } from "../../machine/inspections/inspect-repo.js";
import type { RepoOptions } from "../fleet/find-repos.js";
import { onRepos, targetParameters } from "../fleet/local-run.js";
import { interruption } from "../local/interruption.js";
import type { NamedFile } from "./files.js";

/** Visits the files of many repositories in their mirrors. Each is named `owner/repo:path`. */
export async function acrossRepos(
  paths: readonly string[],
  options: RepoOptions,
  visit: (file: NamedFile) => Promise<void>,
  onFailure: (slug: string, error: string) => void,
): Promise<void> {
  const globs = paths.length > 0 ? paths.flatMap((path) => [path, `${path.replace(/\/$/, "")}/**`]) : "**";
  const signal = interruption();
  await onRepos<void>(options, { parameters: targetParameters(options), signal }, (run) =>
    eachRepo(run.targets, { ...run, signal }, async (target) => {
      const slug = slugOf(target.id);
      const services = { ...gateOf({}, {}), mirrors: run.mirrors, signal, progressLog: NO_LOG };
      const outcome = await inspectRepo(target, services, async (project) => {
        for (const file of await project.getFiles(globs))
          await visit({ path: `${slug}:${file.path}`, file, project });
      });
      if (outcome.kind === "failed") onFailure(slug, outcome.error);
      run.onResult?.();
    }),
  );
}
