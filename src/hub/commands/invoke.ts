import * as z from "zod";
import { mayRun } from "../../protocol/chat/commands.js";
import { fromNamedValues, MAX_PARAMETERS } from "../../protocol/chat/parameters.js";
import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import type { Place } from "../chat/tables.js";
import { actionsOf } from "../chat/views.js";
import { answerFor, parseInput } from "../http/answers.js";
import type { Hub } from "../hub.js";
import { fromJson, newId, toJson } from "../store/columns.js";
import { findRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";
import { advance, prompt } from "./advance.js";
import { allCommands, builtIns } from "./built-in.js";
import { fullNameOf } from "./catalog.js";
import { matchName, matchText } from "./match.js";
import { asCaller, requireRoleFor } from "./requester.js";
import { endRun, lockRun, noSuchRun } from "./runs.js";
import type { Origin, Requester, RunRow, Values } from "./tables.js";

// Slack, HTTP, the command line and the web app all come through these functions. Each throws an
// `SdmError` when nothing was started or changed, and otherwise returns the run as it now stands.

const MAX_OPEN_RUNS = 100;
const MAX_VALUES_BYTES = 1024 * 1024;

const text = z.union([z.string(), z.number(), z.boolean()], { error: "must be text" }).transform(String);
const givenValues = z
  .record(
    z.string().max(200),
    z.union([text, z.array(text), z.null()], { error: "must be text, or a list of texts" }),
  )
  .refine((values) => Object.keys(values).length <= MAX_PARAMETERS, `has over ${MAX_PARAMETERS} names`)
  .refine((values) => JSON.stringify(values).length <= MAX_VALUES_BYTES, "is over 1 MiB");

function parseValues(input: unknown): Values {
  const values = Object.entries(parseInput(givenValues, input ?? {}, "`parameters`"));
  return fromNamedValues(values.map(([name, value]) => ({ name, value })));
}

export interface CommandRequest {
  requester: Requester;
  /** A command's name, or what was typed: an intent or a name, and then any `key=value`. */
  command: { name: string; sender?: string | null } | { text: string };
  parameters?: unknown;
  /** By default, the requester's direct messages. */
  place?: Place;
  origin?: Origin;
  /** Runs in the transaction that stores the run, and throws if this request has been acted on already. */
  claim?(this: void, tx: Transaction): Promise<void>;
}

export async function startCommand(hub: Hub, request: CommandRequest): Promise<RunRow> {
  const { requester, command, place = `@${requester.screenName}`, origin = {} } = request;
  const all = await allCommands(hub.store.db);
  const match =
    "text" in command ? matchText(all, command.text) : matchName(all, command.name, command.sender);
  const { listed, matches } = match;
  const subject = `${fullNameOf(listed)} in ${place}, by ${requester.via}`;
  if (!mayRun(requester.role, listed.command))
    await hub.store.write((tx) => audit(tx, asCaller(requester), "command.refuse", subject));
  requireRoleFor(requester, listed.command);
  const input = { given: { ...match.given, ...parseValues(request.parameters) }, matches, prompted: [] };

  const started = await hub.store.write(async (tx) => {
    await request.claim?.(tx);
    await limitOpenRuns(tx, requester);
    const run = await tx.db
      .insertInto("commandRun")
      .values({
        ...{
          id: newId(),
          command: listed.command.name,
          machine: listed.machine,
          place,
          origin: toJson(origin),
        },
        ...{ requesterId: requester.id, requester: toJson(requester), createdAt: Date.now() },
        ...{
          state: "asking",
          version: 0,
          round: 0,
          input: toJson(input),
          questions: toJson([]),
          problems: toJson([]),
        },
      })
      .returningAll()
      .executeTakeFirstOrThrow();
    await audit(tx, asCaller(requester), "command.run", subject);
    return advance(hub, tx, run, { listed, input });
  });
  return runIfBuiltIn(hub, started);
}

async function limitOpenRuns({ db }: Transaction, { id, name }: Requester): Promise<void> {
  const open = await db
    .selectFrom("commandRun")
    .select("id")
    .where("state", "in", ["asking", "queued", "running"])
    .where("requesterId", "=", id)
    .execute();
  if (open.length < MAX_OPEN_RUNS) return;
  throw new SdmError(
    "rate-limited",
    `${name} has ${MAX_OPEN_RUNS} commands under way. Wait for some to end.`,
  );
}

/** Gives values to a run that is `asking`. It asks again if they will not do. */
export async function answerCommand(
  hub: Hub,
  requester: Requester,
  id: string,
  parameters: unknown,
): Promise<RunRow> {
  const answers = parseValues(parameters);
  const answered = await hub.store.write(async (tx) => {
    const run = await lockRun(tx, id);
    if (!run) throw noSuchRun(id);
    if (run.requesterId !== requester.id)
      throw new SdmError("forbidden", `Only whoever started ${run.command} may answer its questions.`);
    if (run.state !== "asking")
      throw new SdmError(
        "conflict",
        `${run.command} is not waiting for an answer: its state is ${run.state}.`,
      );
    const listed = (await allCommands(tx.db)).find(
      ({ machine, command }) => machine === run.machine && command.name === run.command,
    );
    if (!listed)
      throw new SdmError("not-found", `The machine "${run.machine}" no longer has ${run.command}.`);
    requireRoleFor(requester, listed.command);
    const input = fromJson(run.input);
    const given = parseValues({ ...input.given, ...answers });
    return advance(hub, tx, run, { listed, input: { ...input, given } });
  });
  return runIfBuiltIn(hub, answered);
}

export interface Press extends Pick<CommandRequest, "claim"> {
  messageId: string;
  actionId: string;
  /** The choice from a menu. */
  value?: string | null;
}

/** What it runs, and with which values, comes from the stored message and never from the click. */
export async function pressAction(hub: Hub, requester: Requester, press: Press): Promise<RunRow> {
  const { messageId, actionId, value, claim } = press;
  const message = await findRow(hub.store.db, "chatMessage", messageId);
  const action = message && actionsOf(message).find(({ id }) => id === actionId);
  if (!message || !action) throw new SdmError("not-found", "That button or menu is no longer there.");
  const { parameter_name: name, options } = action;
  if (name !== undefined && (!value || options?.every((option) => option.value !== value))) {
    const choices = options?.map((option) => option.value).join(", ");
    throw new SdmError("invalid", `Pick a value from the menu${choices ? `: ${choices}` : ""}.`);
  }
  return startCommand(hub, {
    requester,
    claim,
    command: { name: action.command, sender: message.machine },
    parameters: { ...fromNamedValues(action.parameters), ...(name !== undefined && { [name]: value }) },
    place: message.place,
    origin: { message: message.id, thread: message.threadId ?? message.threadTs ?? undefined },
  });
}

/** A run that has ended stays as it is. */
export function cancelCommand(hub: Hub, requester: Requester, id: string): Promise<RunRow> {
  return hub.store.write(async (tx) => {
    const run = await lockRun(tx, id);
    if (!run || (run.requesterId !== requester.id && requester.role !== "admin")) throw noSuchRun(id);
    if (run.endedAt !== null) return run;
    await audit(tx, asCaller(requester), "command.cancel", `${run.command} in ${run.place}`);
    const message = run.state === "running" ? `${run.command} was canceled by ${requester.name}.` : undefined;
    return endRun(hub, tx, run, { state: "canceled", message });
  });
}

async function runIfBuiltIn(hub: Hub, run: RunRow): Promise<RunRow> {
  const builtIn = run.machine === null && builtIns.find(({ command }) => command.name === run.command);
  if (!builtIn || run.state !== "running") return run;
  const given = Object.entries(fromJson(run.input).ready?.parameters ?? {});
  const values = Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
  const outcome = await builtIn
    .run({ hub, requester: fromJson(run.requester), place: run.place, values })
    .then(
      (answer) => ({ state: "succeeded" as const, answer }),
      (error: unknown) => ({ state: "failed" as const, answer: answerFor(hub, error).message }),
    );
  return hub.store.write(async (tx) => {
    const current = (await lockRun(tx, run.id)) ?? run;
    const { state, answer } = outcome;
    if (current.state !== "running") return current;
    if (typeof answer === "string") return endRun(hub, tx, current, { state, message: answer });
    return prompt(tx, current, { questions: [answer], values: { [answer.name]: "" } });
  });
}
