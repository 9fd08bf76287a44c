import { ForgetMachineDocument, RedeliverDocument } from "../../protocol/generated/cli.js";
import { printJson } from "../print/json.js";
import { counted, print } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";

export async function redeliver(ids: string[], options: HubOptions): Promise<void> {
  const result = await findHub(options).graph.request(RedeliverDocument, {
    ids: ids.length > 0 ? ids : undefined,
  });
  if (options.json) return printJson({ queued: result.redeliver });
  print(`Queued ${counted(result.redeliver, "event")} again.`);
}

export async function forget(name: string, options: HubOptions): Promise<void> {
  await findHub(options).graph.request(ForgetMachineDocument, { name });
  if (options.json) return printJson({ forgotten: name });
  print(`The hub no longer keeps events for "${name}". It starts again if a machine of that name registers.`);
}
