// Who may do what. access.test.ts tries each line as every kind of caller, and fails when the hub has a route,
// a socket, a frame, a mutation or a query that has no line.
//
// A line lists roles. The admin is always let in too, and so is a browser that has signed in with such a key.
// `machine` has the name "sdm", which owns the goals here, and `stranger` is a machine of another name.

const machines = ["machine", "stranger"];
const everyone = ["viewer", "operator", "ci", ...machines];

/** Lines for which roles do not decide. */
export const OPEN = "needs nothing";
export const PERSONAL_KEY = "any key but a machine's, and no session";
export const SESSION = "any session, but no key";
export const GOAL = "the token of a running goal, and no key";
export const SKILL_RUN = "the token of a running skill, and no other goal's";
export const PROOF = "a signature, a ticket or a key in its body, and no caller's header";

/** With a body where the route reads that before it checks the role. */
export const routes: Record<string, string | string[] | { roles: string[]; body: object }> = {
  "GET /assets/:file": OPEN,
  "GET /health": OPEN,
  "GET /health/live": OPEN,
  "GET /metrics": everyone,
  "GET /session": OPEN,
  "POST /session": PROOF,
  "POST /session/links": PERSONAL_KEY,
  "DELETE /session": everyone,
  "POST /webhooks/:id": PROOF,
  "POST /hooks/build": ["ci", ...machines],
  "POST /hooks/artifact": ["ci", ...machines],
  "POST /graphql": everyone,
  "POST /graphql/team/:workspace": everyone,
  "POST /registration": {
    roles: ["machine"],
    body: { name: "sdm", version: "0", team_ids: ["local"], reconnect: true },
  },
  // Each command has a role of its own. This is `approve`.
  "POST /commands/*": ["operator"],
  "GET /goals/:id/log": everyone,
  "GET /outputs/:id": everyone,
  "GET /attempt/secrets": GOAL,
  "GET /attempt/skill": SKILL_RUN,
  "POST /attempt/archives": GOAL,
  "POST /attempt/archives/find": GOAL,
  "POST /attempt/archives/remove": GOAL,
  "GET /attempt/archives/:id": GOAL,
  "PUT /attempt/archives/:id/parts/:number": GOAL,
  "POST /attempt/archives/:id/finish": GOAL,
};

export const sockets = { "/live": SESSION, "/ws/guess": PROOF };

/** Only a machine gets a socket. Each line names what the frame changes, which a stranger's must leave alone. */
export const frames = {
  ping: "nothing",
  pong: "nothing",
  control: "session",
  heartbeat: "lease",
  status: "deliveries",
  content_type: "message",
  "call status": "deliveries",
  "call message": "message",
  "call log": "log",
  "call progress": "goal",
  "call end": "goal",
};

const input = `{ registration: "sdm", version: "0", triggerType: push, triggerId: "0", sha: "0", name: "", rules: [], goals: [] }`;

export const mutations = (goal: string, setId: string): Record<string, string[]> => ({
  // Each type of custom event gets one like this.
  "ingestCustomScan(value: { found: 1 })": ["ci", ...machines],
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
  'pushRef(repoId: "none", name: "main")': ["operator"],
  'startCampaign(input: { registration: "sdm", transform: "", key: "", title: "", parameters: {}, repoIds: [], rules: {} }) { id }':
    ["machine"],
  'mergeCampaign(id: "none") { count }': ["operator"],
  'resumeCampaign(id: "none") { id }': ["operator"],
  'closeCampaign(id: "none") { id }': ["operator"],
  redeliver: ["operator"],
  'releaseLock(name: "none")': ["operator"],
  [`rollBackGoal(${goal}) { id }`]: ["operator"],
  'setPreference(machine: "sdm", key: "k", json: "1")': ["machine"],
  'deletePreference(key: "k")': machines,
  'recordUndeployment(repoId: "github-1", environment: "none")': machines,
  'importRepos(owner: "acme") { created }': machines,
  'createRepo(owner: "acme", name: "new") { created }': machines,
  'deleteCreatedRepo(repoId: "github-1")': machines,
  'addTopics(repoId: "github-1", topics: [])': machines,
  'raisePullRequest(repoId: "github-1", title: "", body: "", head: "") { url }': machines,
  'raiseIssue(repoId: "github-1", title: "", body: "") { url }': machines,
  'postComment(repoId: "github-1", number: 1, body: "") { url }': machines,
  'createRelease(repoId: "github-1", tag: "v1") { url }': machines,
  [`createGoalSet(input: ${input}) { id }`]: ["machine"],
  [`approveGoal(${goal}) { id }`]: ["operator"],
  [`retryGoal(${goal}) { id }`]: ["operator"],
  [`cancelGoal(${goal}) { id }`]: ["operator", "machine"],
  [`replan(goalSetId: "${setId}") { id }`]: ["operator"],
  [`voteOnGoal(${goal}, approvalTs: 0, granted: true) { id }`]: ["machine"],
  [`finishGoal(${goal}, state: success) { id }`]: ["machine"],
});

export const privateQueries: Record<string, string[]> = {
  "ApiKey { id }": [],
  "AuditEntry { id }": [],
  "Secret { name }": [],
  unconfinedMachines: [],
  "slackCheck { team }": [],
  "ForgeConnection { id }": [],
  'forgePullRequest(repoId: "github-1", number: 1) { url }': machines,
  'gitCredentials(repoId: "github-1") { password }': machines,
};

/** Every role may ask these. Those of chat and commands show each caller only their own part. */
export const openQueries = `
  viewer Activity brokenDefaultBranches findRepos Org Repo SCMId Push Tag DeletedBranch Commit Release
  Issue PullRequest forksAwaitingApproval SdmGoal SdmGoalSet Task Deployment Lock Build Artifact
  ChatTeam ChatChannel ChatId ChatMessage ChatPlace Command CommandRun followCommandRun
  Registration Delivery ListenerFailure uncorrelatedWebhooks preference CustomEventType Scan
  Skill SkillConfiguration IntegrationType Integration Campaign CampaignPart
`
  .trim()
  .split(/\s+/);
