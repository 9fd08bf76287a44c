import * as z from "zod";
import { SdmError } from "../../support/errors.js";
import { parseInput } from "../http/answers.js";
import { hashOf } from "../keys/tokens.js";
import { publish } from "../machines/publish.js";
import { flag, toJson } from "../store/columns.js";
import { findRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";
import type { TaskRow } from "./tables.js";

const MAX_PARAMETERS_LENGTH = 256 * 1024;

const label = z.string().min(1).max(300);

const taskRequest = z
  .object({
    registration: label,
    kind: label,
    name: label,
    key: z.string().min(1),
    repoId: z.string(),
    sha: z.string().regex(/^[0-9a-f]{40,64}$/, "must be a full commit id"),
    branch: label.nullish(),
    tag: label.nullish(),
    parameters: z.record(z.string(), z.unknown()).nullish(),
    postsStatus: z.boolean().optional(),
  })
  .refine(({ branch, tag }) => !(branch && tag), "may have a branch or a tag, but not both");

export type TaskRequest = Omit<z.infer<typeof taskRequest>, "parameters"> & { parameters?: unknown };

export const taskIdOf = (registration: string, kind: string, key: string): string =>
  `task-${hashOf(JSON.stringify([registration, kind, key])).slice(0, 32)}`;

/** Stores a task once, however often it is asked for, and queues it for its machine to plan. */
export async function startTask(tx: Transaction, request: TaskRequest): Promise<TaskRow> {
  const { key, branch, tag, parameters, postsStatus, ...names } = parseInput(
    taskRequest,
    request,
    "The task",
  );
  const task: TaskRow = {
    ...names,
    id: taskIdOf(names.registration, names.kind, key),
    parameters: toJson(parameters ?? {}),
    branch: branch ?? null,
    tag: tag ?? null,
    postsStatus: flag(postsStatus),
    ts: Date.now(),
  };
  if (task.parameters.length > MAX_PARAMETERS_LENGTH) {
    throw new SdmError(
      "too-large",
      `A task's parameters may take ${MAX_PARAMETERS_LENGTH / 1024} KB at most.`,
    );
  }
  await tx.lock(task.id);
  const known = await findRow(tx.db, "task", task.id);
  if (known) return known;

  const repo = await tx.db.selectFrom("repo").select("id").where("id", "=", task.repoId).executeTakeFirst();
  if (!repo) throw new SdmError("not-found", `There is no repository with the id "${task.repoId}".`);
  if ((await publish(tx, "Task", task, { machine: task.registration, number: 0 })) === 0) {
    throw new SdmError(
      "conflict",
      `No machine named "${task.registration}" is there to run the ${task.kind} "${task.name}". Start it.`,
    );
  }
  await tx.db.insertInto("task").values(task).execute();
  return task;
}
