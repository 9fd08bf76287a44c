import { randomBytes } from "node:crypto";
import { mkdir, readFile, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { messageOf } from "../../support/errors.js";
import type { GoalScope } from "../execution/goal-scope.js";
import type { Runtime } from "../runtime.js";

const place = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("docker"), command: z.string() }),
  z.object({ kind: z.literal("kubernetes"), namespace: z.string(), kubeconfig: z.string().optional() }),
]);

/** Where a run's containers are. */
export type Place = z.infer<typeof place>;

export interface RecordedRun {
  /** Starts the name of all that is made for it, and is the value of its label. */
  id: string;
  /** A private folder that lasts as long as the record. */
  dir: string;
}

const PLACE_FILE = "place.json";

const ledgerDirOf = ({ dataDir }: Runtime): string => join(dataDir, "containers");

/**
 * Notes a run on disk for as long as it may have containers, so that after a crash a machine knows which are
 * its own. The goal does not end, even when it is canceled, before `remove` has.
 */
export function recorded<T>(
  scope: GoalScope,
  where: Place,
  steps: { run(run: RecordedRun): Promise<T>; remove(id: string): Promise<void> },
): Promise<T> {
  const id = `sdm-${randomBytes(10).toString("hex")}`;
  const dir = join(ledgerDirOf(scope.runtime), id);
  const work = (async () => {
    await mkdir(dir, { recursive: true, mode: 0o700 });
    await writeFile(join(dir, PLACE_FILE), JSON.stringify(where));
    try {
      return await steps.run({ id, dir });
    } finally {
      try {
        await steps.remove(id);
        await forget({ id, dir });
      } catch (error) {
        scope.writeLine(`Cannot remove ${id} until this machine next starts: ${messageOf(error)}`);
      }
    }
  })();
  scope.own(work);
  return work;
}

/** Returns the runs that a crash left on record. One has no place if that came before it made anything. */
export async function readLedger(runtime: Runtime): Promise<(RecordedRun & { place?: Place })[]> {
  const ledgerDir = ledgerDirOf(runtime);
  const ids = await readdir(ledgerDir).catch(() => []);
  return Promise.all(
    ids.map(async (id) => {
      const dir = join(ledgerDir, id);
      const parsed = readFile(join(dir, PLACE_FILE), "utf8").then((text) => place.parse(JSON.parse(text)));
      return { id, dir, place: await parsed.catch(() => undefined) };
    }),
  );
}

export const forget = ({ dir }: RecordedRun): Promise<void> => rm(dir, { recursive: true, force: true });
