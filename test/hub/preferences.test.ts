import { expect, test } from "@jest/globals";
import { createGraphClient } from "../../src/client/graph-client.js";
import { withoutEffects } from "../../src/machine/context/context.js";
import { preferenceStore, preferencesOnHub } from "../../src/machine/context/preferences.js";
import { KEY, testHub } from "../helpers/test-hub.js";

test("preferences keep to their scope, expire, and have limits", async () => {
  const hub = await testHub();
  const graph = createGraphClient({ hubUrl: hub.url, apiKey: KEY });
  const [ours, theirs] = ["ours", "theirs"].map((name) => preferenceStore(preferencesOnHub(graph), name));
  const shared = { scope: "workspace" } as const;

  await ours.put("k", { text: "a\0b", list: [1] });
  await ours.put("k", null, shared);
  expect(await ours.get("k")).toEqual({ text: "a\0b", list: [1] });
  expect(await theirs.get("k", { defaultValue: 7 })).toBe(7);
  expect(await theirs.get("k", { ...shared, defaultValue: 7 })).toBeNull();

  const rehearsal = preferenceStore(withoutEffects(graph).preferences, "ours");
  expect(await rehearsal.get("k", shared)).toBeNull();
  await rehearsal.put("k", "rehearsed", shared);
  expect([await rehearsal.get("k", shared), await ours.get("k", shared)]).toEqual(["rehearsed", null]);

  await ours.delete("k");
  await ours.put("brief", false, { ttl: 60_000 });
  expect([await ours.get("k"), await ours.get("brief")]).toEqual([undefined, false]);
  await hub.store.write(({ db }) =>
    db.updateTable("preference").set({ expiresAt: 1 }).where("expiresAt", "is not", null).execute(),
  );
  expect(await ours.get("brief")).toBeUndefined();

  await expect(ours.put("big", "é".repeat(40_000))).rejects.toThrow("over 64 KiB");
  await expect(ours.put("", 1)).rejects.toThrow("1 to 500 characters");
  await expect(ours.put("nothing", undefined)).rejects.toThrow("must be JSON");

  await hub.store.write(async ({ db }) => {
    for (let batch = 0; batch < 4; batch++) {
      const rows = Array.from({ length: 2500 }, (_, n) => ({
        machine: "theirs",
        key: `${batch}-${n}`,
        json: "1",
      }));
      await db.insertInto("preference").values(rows).execute();
    }
  });
  await expect(theirs.put("one more", 1)).rejects.toThrow("has 10000 preferences");
  await theirs.put("0-0", 2);
  expect(await theirs.get("0-0")).toBe(2);
});
