import { InvalidArgumentError, type Command } from "commander";
import { withExamples } from "./options.js";

function appName(text: string): string {
  if (/^[a-z0-9][a-z0-9_-]{0,30}$/.test(text)) return text;
  throw new InvalidArgumentError("It must be up to 31 lower-case letters, digits, hyphens and underscores.");
}

export function slackCommands(program: Command): void {
  const slack = withExamples(program.command("slack"), "sdm slack manifest").description("set up Slack");
  withExamples(slack.command("manifest"), "sdm slack manifest", "sdm slack manifest --name sdm-staging")
    .summary("print the manifest of the Slack app")
    .description(
      "Print the manifest of the Slack app. Create an app from it at https://api.slack.com/apps, install it, " +
        "and start the hub with its SLACK_BOT_TOKEN and SLACK_APP_TOKEN.",
    )
    .option("--name <name>", "the name of the bot and of its slash command", appName, "sdm")
    .action(async ({ name }: { name: string }) => {
      const { appManifest } = await import("../../hub/slack/manifest.js");
      process.stdout.write(`${JSON.stringify(appManifest(name), null, 2)}\n`);
    });
}
