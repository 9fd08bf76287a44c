const {
  MappedParameter,
  MappedParameters,
  Parameter,
  Parameters,
} = require("@atomist/automation-client/lib/decorators");
const { commandHandlerFrom } = require("@atomist/automation-client/lib/onCommand");
const { buttonForCommand } = require("@atomist/automation-client/lib/spi/message/MessageClient");

class Release {}
Parameter({ pattern: /^[a-z]+$/, required: true })(Release.prototype, "env");
MappedParameter(MappedParameters.GitHubRepository)(Release.prototype, "repo");
MappedParameter(MappedParameters.SlackUserName)(Release.prototype, "user");
Parameters()(Release);

async function offer({ messageClient }, { env, repo, user }) {
  const actions = [buttonForCommand({ text: "Ship it" }, "Ship", { env })];
  await messageClient.respond({
    text: `Ship ${repo} to ${env}, ${user}?`,
    attachments: [{ fallback: "", actions }],
  });
  await messageClient.addressChannels("Waiting", "releases", { id: "release" });
  await messageClient.addressUsers("A release waits", "ana");
  return { code: 0 };
}

async function ship({ messageClient }, { env, repo }) {
  await messageClient.addressChannels(`Shipped ${repo} to ${env}`, "releases", { id: "release" });
  await messageClient.respond("Done", { thread: true });
  return { code: 0 };
}

exports.commands = [
  () => commandHandlerFrom(offer, Release, "Offer", "Offers a release", "offer a release"),
  () => commandHandlerFrom(ship, Release, "Ship", "Ships it"),
];
