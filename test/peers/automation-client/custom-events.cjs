// Runs Atomist's client with an ingester. It sends a custom event for each push, and prints those that come back.
const { automationClient } = require("@atomist/automation-client/lib/automationClient");
const { loadConfiguration } = require("@atomist/automation-client/lib/configuration");
const { eventHandlerFrom } = require("@atomist/automation-client/lib/onEvent");
const { NoParameters } = require("@atomist/automation-client/lib/SmartParameters");
const { addressEvent } = require("@atomist/automation-client/lib/spi/message/MessageClient");

const on = (name, selection, handle) => () =>
  eventHandlerFrom(handle, NoParameters, `subscription ${name} { ${selection} }`, name, name);

loadConfiguration().then((configuration) => {
  configuration.commands = [];
  configuration.ingesters = ["type Rollout @rootType { env: String! }"];
  configuration.events = [
    on("OnPush", "Push { branch }", async ({ data }, { messageClient }) => {
      await messageClient.send({ env: 7 }, addressEvent("Rollout"));
      await messageClient.send({ env: data.Push[0].branch }, addressEvent("Rollout"));
      return { code: 0 };
    }),
    on("OnRollout", "Rollout { env }", async ({ data }) => {
      console.log(`HANDLED ${data.Rollout[0].env} shop`);
      return { code: 0 };
    }),
  ];
  return automationClient(configuration).run();
});
