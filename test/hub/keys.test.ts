import { expect, test } from "@jest/globals";
import { CloseCode } from "../../src/protocol/frames.js";
import { testHub } from "../helpers/test-hub.js";
import { register, wireMachine } from "../helpers/wire-machine.js";

test("a webhook to a mistyped address hears the right one, though it has no key", async () => {
  const hub = await testHub();
  expect(await (await fetch(`${hub.url}/webhook/github`, { method: "POST" })).text()).toContain(
    "/webhooks/github",
  );
});

test("a machine key registers only under its names, and revoking it closes its socket", async () => {
  const hub = await testHub();
  const key = await hub.createKey("laptop", "machine", ["dev"]);
  const refused = await register(hub, { key, name: "production" });
  expect([refused.status, (await refused.json()).message]).toEqual([
    403,
    expect.stringContaining("limited to dev"),
  ]);
  expect((await register(hub, { key: await hub.createKey("ops", "operator") })).status).toBe(403);

  const [machine, bystander] = [await wireMachine(hub, { key, name: "dev" }), await wireMachine(hub)];
  await hub.graphql('mutation { revokeApiKey(name: "laptop") { id } }');
  expect(await machine.closed).toBe(CloseCode.keyRevoked);
  expect(bystander.socket.readyState).toBe(bystander.socket.OPEN);
  await expect(hub.graphql("{ viewer { name } }", {}, key)).rejects.toThrow('"laptop" was revoked');
});

test("keys are stored hashed, and have names of their own", async () => {
  const hub = await testHub();
  const key = await hub.createKey("ops", "operator");
  expect(await hub.graphql("{ viewer { name role } }", {}, key)).toEqual({
    viewer: { name: "ops", role: "operator" },
  });
  expect(JSON.stringify(await hub.store.db.selectFrom("apiKey").selectAll().execute())).not.toContain(
    key.slice(4),
  );
  for (const name of ["ops", "admin"]) await expect(hub.createKey(name, "viewer")).rejects.toThrow("already");
  await expect(hub.createKey("runner", "machine")).rejects.toThrow("--machine");
  await hub.graphql('mutation { revokeApiKey(name: "ops") { id } }');
  expect(await hub.createKey("ops", "viewer")).not.toBe(key);
});
