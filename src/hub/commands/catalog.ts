import type { RegisteredCommand } from "../../protocol/chat/commands.js";
import { SdmError } from "../../support/errors.js";
import { fromJson, toJson } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";

export interface Listed {
  /** Null for a built-in command. */
  machine: string | null;
  command: RegisteredCommand;
  /** A process of its machine is connected, or is expected back at once. */
  available: boolean;
}

export const fullNameOf = ({ machine, command }: Listed): string =>
  `${machine ?? "built-in"}/${command.name}`;

export async function recordCommands(
  tx: Transaction,
  registrationId: string,
  listed: RegisteredCommand[] = [],
): Promise<void> {
  const twice = listed.find(({ name }, index) => listed.findIndex((other) => other.name === name) < index);
  if (twice) throw new SdmError("invalid", `Two commands are named ${twice.name}. Rename one.`);
  const commands = toJson(listed);
  await tx.db
    .insertInto("commandList")
    .values({ registrationId, commands })
    .onConflict((conflict) => conflict.column("registrationId").doUpdateSet({ commands }))
    .execute();
}

/** The commands of each machine's active version, or of one machine's. */
export async function machineCommands(db: Db, machine?: string): Promise<Listed[]> {
  const lists = await db
    .selectFrom("registration")
    .innerJoin("commandList", "registrationId", "registration.id")
    .select(({ selectFrom }) => [
      "name",
      "commands",
      selectFrom("session")
        .select("session.id")
        .whereRef("session.registrationId", "=", "registration.id")
        .limit(1)
        .as("aSession"),
    ])
    .where((where) => where.and({ active: 1, name: machine }))
    .orderBy("name")
    .execute();
  return lists.flatMap(({ name, commands, aSession }) =>
    fromJson(commands).map((command) => ({ machine: name, command, available: aSession !== null })),
  );
}
