// Runs Atomist's client, configured by ATOMIST_CONFIG. It prints a line for each push, and has two commands.
const { automationClient } = require("@atomist/automation-client/lib/automationClient");
const { loadConfiguration } = require("@atomist/automation-client/lib/configuration");
const { commands } = require("./commands.cjs");
const { eventHandlerFrom } = require("@atomist/automation-client/lib/onEvent");
const { NoParameters } = require("@atomist/automation-client/lib/SmartParameters");
const { configureLogging, PlainLogging } = require("@atomist/automation-client/lib/util/logger");

const subscription = "subscription OnPush { Push { branch after { sha } repo { id owner name } } }";

async function onPush(event, context) {
  const [push] = event.data.Push;
  const { Repo } = await context.graphClient.query({
    query: "query Named($id: ID) { Repo(id: $id) { id name } }",
    variables: { id: push.repo.id },
  });
  console.log(`HANDLED ${push.branch} ${Repo[0].name}`);
  return { code: 0 };
}

configureLogging(PlainLogging);
loadConfiguration().then((configuration) => {
  configuration.commands = commands;
  configuration.events = [() => eventHandlerFrom(onPush, NoParameters, subscription, "OnPush", "On push")];
  return automationClient(configuration).run();
});
