import { LiveDeploymentsDocument, ReleaseLockDocument } from "../../protocol/generated/cli.js";
import { slugOf } from "../print/goals.js";
import { printJson } from "../print/json.js";
import { ago, colors, plain, print, printTable, shellWord } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { findTarget } from "../remote/target.js";

export async function deployments(slug: string | undefined, options: HubOptions): Promise<void> {
  const { graph } = findHub(options);
  const repoIds = slug ? (await findTarget(graph, slug)).repoIds : undefined;
  const { Deployment: live, Lock: locks } = await graph.request(LiveDeploymentsDocument, { repoIds });
  if (options.json) return printJson({ live, locks });

  const rows = live.map(({ repo, sha, environment, branch, ts }) => [
    environment,
    slugOf({ repo, sha: sha ?? "" }),
    branch ?? "",
    ago(ts),
  ]);
  if (rows.length > 0) printTable(["ENVIRONMENT", "LIVE", "BRANCH", "SINCE"], rows);
  else print("Nothing is live. A goal with `deploys: true` changes that.");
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
  if (options.json) return printJson({ released: name });
  print(`Released ${name}.`);
}
