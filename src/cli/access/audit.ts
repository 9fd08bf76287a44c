import { AuditLogDocument } from "../../protocol/generated/cli.js";
import { printJson } from "../print/json.js";
import { printTable } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";

export interface AuditOptions extends HubOptions {
  limit: number;
  actor?: string;
}

export async function audit(options: AuditOptions): Promise<void> {
  const { AuditEntry: entries } = await findHub(options).graph.request(AuditLogDocument, {
    first: options.limit,
    actor: options.actor,
  });
  if (options.json) return printJson({ entries });
  const rows = entries.map(({ ts, actor, action, subject }) => [
    new Date(ts).toISOString(),
    actor,
    action,
    subject,
  ]);
  printTable(["TIME", "KEY", "ACTION", "SUBJECT"], rows);
}
