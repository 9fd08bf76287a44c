import type { Kysely } from "kysely";
import type { ActivityTables } from "../activity/tables.js";
import type { AuditTables } from "../audit/tables.js";
import type { CampaignTables } from "../campaigns/tables.js";
import type { ChatTables } from "../chat/tables.js";
import type { CommandTables } from "../commands/tables.js";
import type { BuildTables } from "../builds/tables.js";
import type { CustomEventTables } from "../custom-events/tables.js";
import type { DeployTables } from "../deploys/tables.js";
import type { ForgeTables } from "../forges/tables.js";
import type { ForkTables } from "../forks/tables.js";
import type { GoalTables } from "../goals/tables.js";
import type { IngestTables } from "../ingest/tables.js";
import type { IssueTables } from "../issues/tables.js";
import type { KeyTables } from "../keys/tables.js";
import type { ListenerTables } from "../listeners/tables.js";
import type { MachineTables } from "../machines/tables.js";
import type { OutboxTables } from "../outbox/tables.js";
import type { OutputTables } from "../outputs/tables.js";
import type { PreferenceTables } from "../preferences/tables.js";
import type { PushTables } from "../pushes/tables.js";
import type { ReleaseTables } from "../releases/tables.js";
import type { RepoTables } from "../repos/tables.js";
import type { SecretTables } from "../secrets/tables.js";
import type { SkillTables } from "../skills/tables.js";
import type { SlackTables } from "../slack/tables.js";
import type { TaskTables } from "../tasks/tables.js";
import type { TimerTables } from "../timers/tables.js";
import type { WebTables } from "../web/tables.js";

export type Tables = ActivityTables &
  AuditTables &
  CampaignTables &
  ChatTables &
  CommandTables &
  BuildTables &
  CustomEventTables &
  DeployTables &
  OutputTables &
  SecretTables &
  SkillTables &
  SlackTables &
  ForgeTables &
  ForkTables &
  GoalTables &
  IngestTables &
  IssueTables &
  KeyTables &
  ListenerTables &
  MachineTables &
  OutboxTables &
  PreferenceTables &
  PushTables &
  ReleaseTables &
  RepoTables &
  TaskTables &
  TimerTables & { identity: { id: string } } & WebTables;

export type Db = Kysely<Tables>;

export interface Transaction {
  readonly db: Db;
  /** Waits until no other transaction holds this name, and holds it to the end. */
  lock(name: string): Promise<void>;
  /** Wakes the topic's listeners on every hub once this has committed. Only a hint: it can be lost. */
  notify(topic: string): void;
}

export interface Store {
  /** Made with the store. It names the store's folder in a bucket. */
  readonly id: string;
  readonly kind: "sqlite" | "postgres";
  /** For reading outside a transaction. */
  readonly db: Db;
  /**
   * Resolves when the transaction is on disk. `work` may run more than once, and other writers may be
   * waiting for it, so it awaits nothing but its own queries.
   */
  write<T>(work: (tx: Transaction) => Promise<T>): Promise<T>;
  listen(topic: string, listener: () => void): Disposable;
  /** Throws if the store cannot be read, or has just failed to write. */
  check(): Promise<void>;
  close(): Promise<void>;
}
