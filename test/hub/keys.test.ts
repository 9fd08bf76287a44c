import { expect, test } from "@jest/globals";
import { CloseCode } from "../../src/protocol/frames.js";
import { sha, testHub } from "../helpers/test-hub.js";
import { register, wireMachine } from "../helpers/wire-machine.js";

test("only health and webhooks need no key", async () => {
  const hub = await testHub();
  const status = async (method, path) => (await fetch(hub.url + path, { method })).status;
  expect(await status("GET", "/health")).toBe(200);
  for (const path of ["/graphql", "/graphql/team/local", "/registration"])
    expect(await status("POST", path)).toBe(401);
  for (const path of ["/goals/1/log", "/anything"]) expect(await status("GET", path)).toBe(401);
  expect(await (await fetch(`${hub.url}/webhook/github`, { method: "POST" })).text()).toContain(
    "/webhooks/github",
  );
});

test("every mutation, and every query of something private, is open only to its roles", async () => {
  const hub = await testHub();
  await hub.push({ after: sha("a") });
  const set = await (await wireMachine(hub)).plan([{ uniqueName: "build" }]);
  const goal = `id: "${set.ids.build}"`;
  const input = `{ registration: "sdm", version: "0", triggerType: push, triggerId: "0", sha: "0", name: "", rules: [], goals: [] }`;
  const everyone = ["viewer", "operator", "ci", "machine", "stranger"];
  const allowed = {
    'createApiKey(name: "", role: admin) { secret }': [],
    'revokeApiKey(name: "none") { id }': [],
    'watchRepo(url: "") { id }': [],
    'connectForge(input: { kind: "none" }) { webhookSecret }': [],
    'disconnectForge(id: "none")': [],
    'unwatchRepo(id: "") { id }': [],
    'forgetMachine(name: "none")': [],
    'setSecret(name: "", value: "") { name }': [],
    "rotateEncryptionKey { madeKey }": [],
    'removeSecret(name: "NONE") { name }': [],
    'saveSkillConfiguration(input: { skill: "none" }) { name }': [],
    'setSkillEnabled(skill: "none", name: "none", enabled: false) { name }': [],
    'removeSkillConfiguration(skill: "none", name: "none")': [],
    "applySkillConfigurations(configurations: []) { name }": [],
    'saveIntegration(input: { name: "", type: "" }) { name }': [],
    'removeIntegration(name: "none")': [],
    'setChatUser(screenName: "ana") { id }': [],
    'removeChatUser(screenName: "none") { id }': [],
    'createChannel(name: "") { id }': ["operator"],
    'linkChannel(channel: "dev", repo: "none") { id }': ["operator"],
    'unlinkChannel(channel: "dev", repo: "none") { id }': ["operator"],
    'runCommand(name: "approve") { id }': ["operator"],
    // These check the role of the command that they find.
    'answerCommand(id: "none", parameters: {}) { id }': everyone,
    'pressAction(messageId: "none", actionId: "none") { id }': everyone,
    'cancelCommand(id: "none") { id }': everyone,
    'dropCustomEventType(name: "None")': [],
    'reportListenerFailure(input: { registration: "sdm", kind: "", listener: "", message: "" })': ["machine"],
    'approveFork(id: "none", sha: "") { id }': ["operator"],
    'planTrigger(id: "none")': ["operator"],
    'startCampaign(input: { registration: "sdm", transform: "", key: "", title: "", parameters: {}, repoIds: [], rules: {} }) { id }':
      ["machine"],
    'mergeCampaign(id: "none") { count }': ["operator"],
    'resumeCampaign(id: "none") { id }': ["operator"],
    'closeCampaign(id: "none") { id }': ["operator"],
    redeliver: ["operator"],
    'releaseLock(name: "none")': ["operator"],
    [`rollBackGoal(${goal}) { id }`]: ["operator"],
    'setPreference(machine: "sdm", key: "k", json: "1")': ["machine"],
    'deletePreference(key: "k")': ["machine", "stranger"],
    'recordUndeployment(repoId: "github-1", environment: "none")': ["machine", "stranger"],
    'importRepos(owner: "acme") { created }': ["machine", "stranger"],
    'createRepo(owner: "acme", name: "new") { created }': ["machine", "stranger"],
    'deleteCreatedRepo(repoId: "github-1")': ["machine", "stranger"],
    'addTopics(repoId: "github-1", topics: [])': ["machine", "stranger"],
    'deleteBranch(repoId: "github-1", branch: "old")': ["machine", "stranger"],
    'raisePullRequest(repoId: "github-1", title: "", body: "", head: "") { url }': ["machine", "stranger"],
    'mergePullRequest(repoId: "github-1", number: 1, sha: "") { url }': ["machine", "stranger"],
    'closePullRequest(repoId: "github-1", number: 1) { url }': ["machine", "stranger"],
    'raiseIssue(repoId: "github-1", title: "", body: "") { url }': ["machine", "stranger"],
    'postComment(repoId: "github-1", number: 1, body: "") { url }': ["machine", "stranger"],
    'createRelease(repoId: "github-1", tag: "v1") { url }': ["machine", "stranger"],
    [`createGoalSet(input: ${input}) { id }`]: ["machine"],
    'startTask(input: { registration: "sdm", kind: "", name: "", key: "", repoId: "", sha: "" }) { id }': [
      "machine",
    ],
    [`approveGoal(${goal}) { id }`]: ["operator"],
    [`retryGoal(${goal}) { id }`]: ["operator"],
    [`cancelGoal(${goal}) { id }`]: ["operator", "machine"],
    [`replan(goalSetId: "${set.id}") { id }`]: ["operator"],
    [`voteOnGoal(${goal}, approvalTs: 0, granted: true) { id }`]: ["machine"],
    [`finishGoal(${goal}, state: success) { id }`]: ["machine"],
  };
  const privateQueries = {
    "ApiKey { id }": [],
    "AuditEntry { id }": [],
    "Secret { name }": [],
    unconfinedMachines: [],
    "slackCheck { team }": [],
    "forgeConnections { id }": [],
    'forgePullRequest(repoId: "github-1", number: 1) { url }': ["machine", "stranger"],
    'gitCredentials(repoId: "github-1") { password }': ["machine", "stranger"],
  };
  const { __type } = await hub.graphql('{ __type(name: "Mutation") { fields { name } } }');
  expect(
    Object.keys(allowed)
      .map((field) => /\w+/.exec(field)[0])
      .sort(),
  ).toEqual(__type.fields.map(({ name }) => name).sort());

  const keys = {
    viewer: await hub.createKey("viewer", "viewer"),
    operator: await hub.createKey("operator", "operator"),
    ci: await hub.createKey("ci", "ci"),
    machine: await hub.createKey("machine", "machine", ["sdm"]),
    stranger: await hub.createKey("stranger", "machine", ["other"]),
  };
  for (const [operation, table] of [
    ["mutation", allowed],
    ["query", privateQueries],
  ]) {
    for (const [field, roles] of Object.entries(table)) {
      const admitted = [];
      for (const [role, key] of Object.entries(keys)) {
        const outcome = await hub.graphql(`${operation} { ${field} }`, {}, key).catch((error) => error);
        if (outcome.code !== "forbidden") admitted.push(role);
      }
      expect([field, admitted]).toEqual([field, roles]);
    }
  }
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
