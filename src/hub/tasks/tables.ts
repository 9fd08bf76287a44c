import type { Flag, Json } from "../store/columns.js";

/** A trigger that the hub knows only by names and parameters. A machine supplies the code. */
export interface TaskRow {
  /** Made from the machine, the kind and the caller's key, so that a task starts once. */
  id: string;
  /** The machine's name. */
  registration: string;
  kind: string;
  name: string;
  parameters: Json<Record<string, unknown>>;
  repoId: string;
  sha: string;
  branch: string | null;
  tag: string | null;
  postsStatus: Flag;
  ts: number;
}

export interface TaskTables {
  task: TaskRow;
}
