import { eventually } from "../helpers/eventually.js";
import type { TestHub } from "../helpers/test-hub.js";

/** Keeps attempts running with no heartbeat, however slow the test is. */
export async function holdLeases({ store }: TestHub) {
  // The first sweep gives every lease its usual term.
  await eventually(() => store.db.selectFrom("timer").selectAll().executeTakeFirstOrThrow());
  const leaseUntil = Date.now() + 3_600_000;
  await store.write(({ db }) =>
    db.updateTable("attempt").set({ leaseUntil }).where("leaseUntil", "is not", null).execute(),
  );
}
