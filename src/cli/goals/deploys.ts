import { LiveDeploymentsDocument, ReleaseLockDocument } from "../../protocol/generated/cli.js";
import { slugOf } from "../print/goals.js";
import { printJson } from "../print/json.js";
import { colors, columns, duration, plain, print, shellWord } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { findRepos, parseTarget } from "../remote/target.js";

export async function deployments(
  slug: string | undefined,
  options: HubOptions & { json?: boolean },
): Promise<void> {
  const { graph } = findHub(options);
  const repoIds = slug ? (await findRepos(graph, parseTarget(slug))).map(({ id }) => id) : undefined;
  const { Deployment: live, Lock: locks } = await graph.request(LiveDeploymentsDocument, { repoIds });
  if (options.json) return printJson({ live, locks });

  const ago = (time: number): string => `${duration(Date.now() - time)} ago`;
  const rows = live.map(({ repo, sha, environment, branch, ts }) => [
    plain(environment),
    slugOf({ repo, sha: sha ?? "" }),
    plain(branch ?? ""),
    ago(ts),
  ]);
  print(
    ...(rows.length > 0
      ? columns([["ENVIRONMENT", "LIVE", "BRANCH", "SINCE"], ...rows])
      : ["Nothing is live. A goal with `deploys: true` changes that."]),
  );
  for (const { name, goal, since, lost } of locks) {
    const held = plain(`Lock ${name} was taken by ${goal.uniqueName} of ${slugOf(goal)} ${ago(since)}.`);
    print(
      lost
        ? `${held} ${colors.yellow(plain(`Its machine was lost. Once it has stopped: sdm unlock ${shellWord(name)}`))}`
        : held,
    );
  }
}

export async function unlock(name: string, options: HubOptions): Promise<void> {
  await findHub(options).graph.request(ReleaseLockDocument, { name });
  print(`Released ${name}.`);
}
