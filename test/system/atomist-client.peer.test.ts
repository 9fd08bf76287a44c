import { describe, expect, test } from "@jest/globals";
import { fileURLToPath } from "node:url";
import { eventually } from "../helpers/eventually.js";
import { spawnProgram } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { KEY, sha, testHub } from "../helpers/test-hub.js";

function spawnClient(hub, settings, script = "client.cjs") {
  const file = fileURLToPath(new URL(`../peers/automation-client/${script}`, import.meta.url));
  const configuration = {
    apiKey: KEY,
    workspaceIds: ["local"],
    // All three default to Atomist's hosts.
    endpoints: {
      api: `${hub.url}/registration`,
      graphql: `${hub.url}/graphql/team`,
      auth: `${hub.url}/auth`,
    },
    http: { enabled: false },
    ...settings,
  };
  const client = spawnProgram(process.execPath, [file], {
    env: { HOME: tempDir(), ATOMIST_CONFIG: JSON.stringify(configuration) },
  });
  return {
    ...client,
    handled: () => [...client.output.stdout.matchAll(/^HANDLED (\S+) shop$/gm)].map(([, branch]) => branch),
  };
}

describe.each([false, true])("Atomist's own client, with gzip %s", (compress) => {
  test("shows each rule of registration", async () => {
    const hub = await testHub();
    const connected = (count) =>
      eventually(async () => {
        const { Registration } = await hub.graphql("{ Registration { replicas } }");
        expect(Registration.reduce((sum, { replicas }) => sum + replicas, 0)).toBe(count);
      });
    const start = (name, version, policy) => spawnClient(hub, { name, version, policy, ws: { compress } });
    const push = async (...branches) => {
      for (const branch of branches) await hub.push({ ref: `refs/heads/${branch}`, after: sha(branch) });
    };
    const shows = (client, ...branches) =>
      eventually(() => expect(client.handled().sort()).toEqual(branches));
    const acknowledged = () =>
      eventually(async () => expect((await hub.graphql("{ Delivery { id } }")).Delivery).toEqual([]));

    const [one, two, other] = [
      start("sdm", "1.0.0", "durable"),
      start("sdm", "1.0.0", "durable"),
      start("other", "1.0.0", "ephemeral"),
    ];
    await connected(3);
    expect(await hub.store.db.selectFrom("session").select("gzip").distinct().execute()).toEqual([
      { gzip: Number(compress) },
    ]);
    await push("a", "b", "c", "d");
    await shows(other, "a", "b", "c", "d");
    await eventually(() =>
      expect([one, two].map((replica) => replica.handled().sort().join()).sort()).toEqual(["a,c", "b,d"]),
    );
    await acknowledged();
    await Promise.all([two.stop(), other.stop()]);

    const laptop = start("sdm", "1.1.0", "ephemeral");
    await connected(2);
    await push("e");
    await shows(laptop, "e");
    await acknowledged();
    await laptop.stop();
    await connected(1);
    await push("f");
    await eventually(() => expect(one.handled().slice(2)).toEqual(["f"]));
    await acknowledged();

    const next = start("sdm", "2.0.0", "durable");
    await connected(2);
    await push("g");
    await shows(next, "g");
    await acknowledged();
    await next.stop();
    await connected(1);
    await push("h");
    await shows(start("sdm", "2.0.0", "durable"), "h");
    expect(one.handled()).toHaveLength(3);
    await acknowledged();
  }, 180_000);
});

test("it answers a command and its button, and sends messages", async () => {
  const hub = await testHub();
  await hub.push({ after: sha("a") });
  await hub.graphql('mutation { linkChannel(repo: "acme/shop", channel: "dev") { id } }');
  spawnClient(hub, { name: "sdm", version: "1.0.0" });
  await eventually(async () =>
    expect((await hub.graphql("{ Command { name } }")).Command).toContainEqual({ name: "Offer" }),
  );
  const finish = async (mutation) => {
    const { id } = (await hub.graphql(`mutation { run: ${mutation} { id } }`)).run;
    return eventually(async () => {
      const [run] = (await hub.graphql(`{ CommandRun(id: "${id}") { code messages { id actions { id } } } }`))
        .CommandRun;
      expect(run.code).toBe(0);
      return run;
    });
  };

  const { runCommand } = await hub.graphql(
    'mutation { runCommand(name: "Offer", channel: "dev") { id problems { name } } }',
  );
  expect(runCommand.problems).toEqual([{ name: "env" }]);
  const [offer] = (await finish(`answerCommand(id: "${runCommand.id}", parameters: { env: "prod" })`))
    .messages;
  await finish(`pressAction(messageId: "${offer.id}", actionId: "${offer.actions[0].id}")`);
  expect(
    (await hub.graphql("{ ChatMessage { place text version threadId } }")).ChatMessage.reverse(),
  ).toEqual([
    { place: "#dev", text: "Ship shop to prod, admin?", version: 1, threadId: null },
    { place: "#releases", text: "Shipped shop to prod", version: 2, threadId: null },
    { place: "@ana", text: "A release waits", version: 1, threadId: null },
    { place: "#dev", text: "Done", version: 1, threadId: offer.id },
  ]);
});

test("it registers an event type, sends an event and gets it back", async () => {
  const hub = await testHub();
  const client = spawnClient(hub, { name: "sdm", version: "1.0.0" }, "custom-events.cjs");
  await eventually(async () =>
    expect((await hub.graphql("{ Registration { replicas } }")).Registration).toEqual([{ replicas: 1 }]),
  );
  await hub.push({ after: sha("a") });
  await eventually(() => expect(client.handled()).toEqual(["main"]));
  expect(await hub.graphql("{ Rollout { env } }")).toEqual({ Rollout: [{ env: "main" }] });
  expect(hub.logged).toContainEqual(expect.stringContaining("The Rollout event is not valid. env:"));
});

test("with a wrong key or workspace it exits, and shows the hub's reason", async () => {
  const hub = await testHub();
  const [key, workspace] = await Promise.all(
    [{ apiKey: "wrong" }, { workspaceIds: ["nope"] }].map((wrong) => spawnClient(hub, wrong).exited),
  );
  expect([key.code, key.stdout + key.stderr]).toEqual([
    1,
    expect.stringContaining("does not know the API key"),
  ]);
  expect([workspace.code, workspace.stdout + workspace.stderr]).toEqual([1, expect.stringContaining("nope")]);
});
