import { SlackCheckDocument } from "../../protocol/generated/cli.js";
import { failure, hubCheck, ok, skipped, warning } from "./check.js";

export const slackCheck = hubCheck("slack", async ({ graph, viewer }) => {
  if (viewer.role !== "admin") return [skipped("It needs a key with the admin role.")];
  const { slackCheck: found } = await graph.request(SlackCheckDocument);
  if (!found) return [skipped("It is not set up. To begin: sdm slack manifest --help")];
  const { team, problems, missingScopes, undelivered } = found;
  const findings = problems.map((problem) =>
    failure(problem, "Check SLACK_BOT_TOKEN, SLACK_APP_TOKEN and the hub's way to Slack."),
  );
  if (problems.length === 0) findings.push(ok(`Connected to ${team}.`));
  if (missingScopes.length > 0) {
    const fix = "Give the app what sdm slack manifest prints, and install it again.";
    findings.push(warning(`The bot token lacks ${missingScopes.join(", ")}.`, fix));
  }
  const fix = "Mend that for later messages. sdm messages shows those that Slack missed.";
  return [...findings, ...undelivered.map((reason) => warning(reason, fix))];
});
