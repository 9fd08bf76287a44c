import type { Command } from "commander";
import type { CampaignOptions } from "../fleet/campaigns.js";
import { hubCommand, withExamples } from "./options.js";

export function campaignCommands(program: Command): void {
  const campaign = withExamples(
    program.command("campaign"),
    "sdm campaign list",
    "sdm campaign status bump-node",
  ).description("follow a transform that ran through the hub, from branch to merged to live");
  const load = () => import("../fleet/campaigns.js");

  hubCommand(campaign, "list", "list the latest 100 campaigns", "sdm campaign list").action(
    async (options: CampaignOptions) => (await load()).list(options),
  );

  const onOne = (
    name: "status" | "merge" | "resume" | "close",
    description: string,
    ...examples: string[]
  ): Command =>
    hubCommand(campaign, name, description, ...examples)
      .argument("<campaign>", "its id, or its transform's name if only one such is open")
      .action(async (which: string, options: CampaignOptions) => (await load())[name](which, options));

  onOne(
    "status",
    "show where each repository stands",
    "sdm campaign status bump-node",
    "sdm campaign status 3f9a1c07 --diff",
  ).option("--diff", "show each repository's change too");
  onOne("merge", "merge the pull requests that are green", "sdm campaign merge bump-node --on-green")
    .option("--on-green", "and from now on each one that turns green")
    .option("--unchecked", "also those that nothing builds");
  onOne("resume", "go on after a halt, and try again what failed", "sdm campaign resume bump-node");
  onOne(
    "close",
    "start no more repositories, and close the open pull requests",
    "sdm campaign close bump-node --delete-branches",
  ).option("--delete-branches", "also delete the branches, but for those with a person's commit");
}
