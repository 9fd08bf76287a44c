import type { Command } from "commander";
import type { HubOptions } from "../remote/find-hub.js";
import type { TargetOptions } from "../goals/find-goals.js";
import { commitCommand } from "./goals.js";
import { hubCommand } from "./options.js";

const load = () => import("../goals/deploys.js");

export function deployCommands(program: Command): void {
  hubCommand(
    program,
    "deployments [owner/repo]",
    "show what is live in each environment, and the locks that are held",
    "sdm deployments acme/shop",
  ).action(async (slug: string | undefined, options: HubOptions) =>
    (await load()).deployments(slug, options),
  );

  commitCommand(
    program,
    "rollback <owner/repo@sha> <goal>",
    "run an older commit's deploy again, over a newer one",
    "sdm rollback acme/shop@4f2a9c1 deploy",
  ).action(async (target: string, goal: string, options: TargetOptions) =>
    (await import("../goals/actions.js")).rollback(target, goal, options),
  );

  hubCommand(
    program,
    "unlock <lock>",
    "confirm that the lost goal that holds a lock has stopped",
    "sdm unlock shop/production",
  ).action(async (name: string, options: HubOptions) => (await load()).unlock(name, options));
}
