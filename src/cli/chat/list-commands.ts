import { ListCommandsDocument } from "../../protocol/generated/cli.js";
import { parameterSpec } from "../../protocol/chat/parameters.js";
import { printJson } from "../print/json.js";
import { printTable } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";

export async function listCommands(options: HubOptions): Promise<void> {
  const { Command: commands } = await findHub(options).graph.request(ListCommandsDocument);
  if (options.json) return printJson({ commands });
  const rows = commands.map(({ name, machine, available, role, intents, parameters, description }) => {
    const values = parameterSpec
      .array()
      .parse(parameters)
      .filter((spec) => spec.required && spec.default_value === undefined)
      .map((spec) => `${spec.name}=`);
    const from = machine === null ? "built-in" : available ? machine : `${machine} (away)`;
    return [[name, ...values].join(" "), intents.join(", "), role, from, description ?? ""];
  });
  printTable(["COMMAND", "INTENTS", "ROLE", "MACHINE", "DESCRIPTION"], rows);
}
