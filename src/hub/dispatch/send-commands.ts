import type { CommandFrame } from "../../protocol/chat/commands.js";
import { toNamedValues } from "../../protocol/chat/parameters.js";
import { channelOf } from "../chat/names.js";
import { correlationIdOf, endRun, lockRun, updateRun } from "../commands/runs.js";
import { secretsFor } from "../commands/secrets.js";
import type { RunInput, RunRow } from "../commands/tables.js";
import { answerFor } from "../http/answers.js";
import type { Hub } from "../hub.js";
import { holdsSession } from "../machines/sessions.js";
import { Keyring } from "../secrets/keyring.js";
import { fromJson } from "../store/columns.js";
import { logFailure } from "../worker.js";
import type { MemberHere, Team } from "./team.js";
import { Turns } from "./turns.js";

const BATCH_SIZE = 100;

type Ready = NonNullable<RunInput["ready"]>;

/** Deals queued runs to the sockets of their machine's active version, in turn. */
export class CommandSender {
  readonly #keyring: Keyring;
  /** These wait for their secrets, which may take a call to a forge. Events and goals must not wait too. */
  readonly #sending = new Map<string, Promise<void>>();

  constructor(private readonly hub: Hub) {
    this.#keyring = new Keyring(hub);
  }

  async send(teams: Team[]): Promise<void> {
    const active = new Map(
      teams.filter((team) => team.registration.active).map((team) => [team.registration.name, team]),
    );
    if (active.size === 0) return;
    const queued = await this.hub.store.db
      .selectFrom("commandRun")
      .selectAll()
      .where("state", "=", "queued")
      .where("machine", "in", [...active.keys()])
      .orderBy("id")
      .limit(BATCH_SIZE)
      .execute();
    for (const [name, team] of active) {
      const runs = queued.filter(({ id, machine }) => machine === name && !this.#sending.has(id));
      const turns = new Turns(team, "commandTurns", () => BATCH_SIZE);
      for (const [run, member] of turns.deal(runs, { since: ({ createdAt }) => createdAt })) {
        const { ready } = fromJson(run.input);
        if (!ready) continue;
        const sent = this.#sendOne(run, ready, member, turns)
          .catch((error: unknown) => logFailure(this.hub.logger, `send the command ${run.command}`, error))
          .finally(() => this.#sending.delete(run.id));
        this.#sending.set(run.id, sent);
      }
    }
  }

  async stop(): Promise<void> {
    await Promise.all(this.#sending.values());
  }

  /** The run is marked before it is sent, so a crash can lose it but never repeat it. */
  async #sendOne(queued: RunRow, ready: Ready, member: MemberHere, turns: Turns): Promise<void> {
    const { hub } = this;
    const { id, connection } = member;
    const secrets = await secretsFor(hub, this.#keyring, ready).catch((error: unknown) =>
      answerFor(hub, error),
    );
    const run = await hub.store.write(async (tx) => {
      if (!(await holdsSession(tx, hub.id, id))) return undefined;
      const current = await lockRun(tx, queued.id);
      if (current?.state !== "queued" || current.round !== queued.round || !connection.isOpen)
        return undefined;
      if ("message" in secrets)
        return endRun(hub, tx, current, { state: "failed", message: secrets.message });
      await turns.record(tx, member, 1);
      const deadline = Date.now() + ready.timeoutMs;
      return updateRun(tx, current, {
        state: "running",
        round: current.round + 1,
        sessionId: id,
        sentOn: id,
        deadline,
      });
    });
    if (run && !("message" in secrets)) connection.send({ ...(await frameOf(hub, run, ready)), secrets });
  }
}

async function frameOf(
  { store, workspace }: Hub,
  run: RunRow,
  ready: Ready,
): Promise<Omit<CommandFrame, "secrets">> {
  const { name, login, role, via, screenName, userId } = fromJson(run.requester);
  const { message, thread } = fromJson(run.origin);
  const channel = channelOf(run.place) ?? run.place;
  const known = await store.db
    .selectFrom("chatChannel")
    .select("channelId")
    .where("id", "=", channel)
    .executeTakeFirst();
  const team = { id: workspace, name: workspace };
  return {
    api_version: "1",
    correlation_id: correlationIdOf(run),
    command: run.command,
    team,
    source: {
      user_agent: "slack",
      slack: {
        team,
        channel: { id: known?.channelId ?? channel, name: channel },
        user: { id: userId ?? screenName, name: screenName },
        message: message === undefined ? undefined : { ts: message },
        thread_ts: thread,
      },
    },
    parameters: toNamedValues(ready.parameters),
    mapped_parameters: toNamedValues(ready.mapped),
    matches: fromJson(run.input).matches,
    caller: { name, login, role, via },
  };
}
