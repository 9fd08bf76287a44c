import { CustomEventTypesDocument, DropCustomEventTypeDocument } from "../../protocol/generated/cli.js";
import { printJson } from "../print/json.js";
import { plain, print } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";

export async function listEventTypes(options: HubOptions): Promise<void> {
  const { CustomEventType: types } = await findHub(options).graph.request(CustomEventTypesDocument);
  if (options.json) return printJson({ types });
  if (types.length === 0) print("No custom event types. A machine registers one with addIngester.");
  for (const { registeredBy, definition } of types)
    print(`# Registered by ${plain(registeredBy)}`, definition, "");
}

export async function removeEventType(name: string, options: HubOptions): Promise<void> {
  await findHub(options).graph.request(DropCustomEventTypeDocument, { name });
  if (options.json) return printJson({ removed: name });
  print(`Deleted ${name} and its events. The next machine to register it defines it anew.`);
}
