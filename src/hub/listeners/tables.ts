import type { Timing } from "../../protocol/schedules.js";
import type { Json } from "../store/columns.js";

/** It belongs to a machine's name, so a new version does not start an interval again. */
export interface ScheduleRow {
  id: string;
  machine: string;
  timing: Json<Timing>;
  dueAt: number;
}

export interface ListenerFailureRow {
  id: string;
  registration: string;
  kind: string;
  listener: string;
  subject: string | null;
  repoId: string | null;
  message: string;
  ts: number;
}

export interface ListenerTables {
  schedule: ScheduleRow;
  listenerFailure: ListenerFailureRow;
}
