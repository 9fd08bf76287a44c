import { beforeAll, expect, test } from "@jest/globals";
import { DatabaseSync } from "@photostructure/sqlite";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Locator, Page } from "playwright-core";
import {
  allowConsoleErrors,
  expectAccessible,
  expectNoOverflow,
  PHONE,
  signedInPage,
} from "../helpers/browser.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { graphqlClient } from "../helpers/graphql.js";
import { configFile, KEY, SECRET, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { postWebhook, pullRequestBody } from "../helpers/webhooks.js";

const MARKUP = "<img src=x onerror=alert(1)> <javascript:alert(1)|click>";
const mended = join(tempDir(), "mended");
const config = `
import { existsSync } from "node:fs";
import { actionableButton, actionableMenu, configure, isPullRequest, script } from "open-sdm";
export const configuration = configure((sdm) => {
  sdm.addCommand({
    name: "scale",
    intent: "scale service",
    description: "Set how many copies of a service run",
    parameters: {
      service: { pattern: /^[a-z]+$/, validInput: "lower-case letters" },
      copies: { type: "number", defaultValue: 2 },
      zones: { type: { kind: "multiple", options: [{ value: "east" }, { value: "west" }] } },
      drain: { type: "boolean", required: false },
    },
    async listener({ parameters, promptFor, context: { messageClient } }) {
      const { reason } = await promptFor({ reason: { minLength: 5 } });
      const options = ["3", "5"].map((value) => ({ text: value + " copies", value }));
      const actions = [
        actionableButton({ text: "Stop it" }, "resize", { copies: 0 }),
        actionableMenu({ text: "Resize", options }, "resize", "copies"),
      ];
      const fields = Object.entries(parameters).map(([title, value]) => ({ title, value: JSON.stringify(value), short: true }));
      const attachment = { color: "good", title: "Status", title_link: "javascript:alert(1)", image_url: "http://127.0.0.1:9/a.png", fields, actions };
      await messageClient.respond({ text: "*Scaled*: " + reason, attachments: [attachment] }, { id: "status" });
      await messageClient.respond({ fileName: "plan.txt", content: "<b>two more</b>" }, { thread: "status" });
    },
  });
  sdm.addCommand({
    name: "resize",
    parameters: { copies: { type: "number" } },
    async listener({ parameters: { copies }, context: { messageClient } }) {
      const actions = [actionableButton({ text: "Stop it" }, "resize", { copies: 0 })];
      await messageClient.respond({ text: "Copies now: " + copies, attachments: [{ actions }] }, { id: "status" });
    },
  });
  sdm.addCommand({
    name: "count",
    async listener({ addressChannels }) {
      for (let line = 1; line <= 55; line++) await addressChannels("Line " + line);
    },
  });
  sdm.addEvent({
    name: "billing",
    subscription: "subscription OnBuild { Build { id } }",
    listener() {
      if (!existsSync(${JSON.stringify(mended)})) throw new Error("The ledger is closed");
    },
  });
  sdm.addChannelLinkListener(function welcome() {
    throw new Error("No greeting is set");
  });
  return {
    main: { goals: script("deploy", "true", { preApproval: true }) },
    review: { test: isPullRequest(), goals: script("lint", "true") },
  };
});`;

let hub: Awaited<ReturnType<typeof startSdm>>;
let github: Awaited<ReturnType<typeof fakeGitHub>>;
let viewerKey: string;
const repo = gitRepo({ "README.md": "" });
beforeAll(async () => {
  github = await fakeGitHub();
  github.addRepo("acme", "tools", { id: 2 });
  hub = await startSdm(["start", "--config", configFile(config)], {
    env: { SDM_GITHUB_URL: github.url, GITHUB_TOKEN: undefined },
  });
  await hub.graphql("mutation ($url: String!) { watchRepo(url: $url) { id } }", { url: repo.dir });
  await eventually(async () =>
    expect((await hub.graphql("{ Registration { replicas } }")).Registration).toEqual([{ replicas: 1 }]),
  );
  viewerKey = (await hub.graphql('mutation { createApiKey(name: "guest", role: viewer) { secret } }'))
    .createApiKey.secret;
});

const link = (within: Page | Locator, name: string) => within.getByRole("link", { name, exact: true });
const button = (within: Page | Locator, name: string) => within.getByRole("button", { name, exact: true });
const see = (within: Page | Locator, text: string | RegExp) => within.getByText(text).first().waitFor();

/** Opens a dialog, fills it in by its labels, and submits it. */
async function submit(page: Page, opener: Locator, fields: Record<string, string> = {}) {
  await opener.click();
  const dialog = page.getByRole("dialog");
  for (const [label, value] of Object.entries(fields))
    await dialog.getByLabel(new RegExp(`^${label}`)).fill(value);
  await dialog.locator("[type=submit]").click();
}

test("chat runs commands by form, prompt, menu and button, and shows what people wrote as text", async () => {
  const page = await signedInPage(`${hub.url}/chat`, KEY);
  const dialog = page.getByRole("dialog");
  await submit(page, button(page, "Start a channel"), { Name: "#Dev" });
  await see(page, "Nothing in #dev yet");
  await submit(page, button(page, "Link a repository"), { Repository: "acme/shop" });
  await button(page, "Unlink acme/shop").waitFor();
  await button(dialog, "Close").click();

  const composer = page.getByRole("combobox", { name: "Run a command" });
  await composer.fill("sca");
  await composer.press("Tab");
  expect(await composer.inputValue()).toBe("scale service ");
  await composer.press("ArrowDown");
  await composer.press("Enter");
  await dialog.getByLabel("service").fill("Shop");
  await page.keyboard.press("Enter");
  await see(dialog, "service must be lower-case letters.");
  await see(dialog, "zones is required.");
  await expectAccessible(page);
  await dialog.getByLabel("service").fill("shop");
  await dialog.getByLabel("west").check();
  await dialog.getByLabel("drain").selectOption("No");
  await button(dialog, "Run in #dev").click();

  await dialog.getByLabel("reason").waitFor();
  await page.keyboard.press("Escape");
  await submit(page, button(page, "Answer"), { reason: MARKUP });
  await see(page, `Scaled: ${MARKUP}`);
  const history = page.getByRole("log", { name: "#dev" });
  expect(await history.getByRole("definition").allInnerTexts()).toEqual(['"shop"', "2", '["west"]', "false"]);
  expect(await history.locator("img, a[href^=javascript]").count()).toBe(0);

  repo.commit({ "a.txt": "" }, MARKUP);
  await button(page, "Approve deploy").waitFor();
  await link(page, "1 reply").click();
  await button(page, "Show").click();
  await see(page, "<b>two more</b>");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Download plan.txt").click(),
  ]);
  expect(readFileSync(await download.path(), "utf8")).toBe("<b>two more</b>");
  await expectAccessible(page);

  await button(history, "Resize").click();
  await dialog.getByLabel("Choice").selectOption("5 copies");
  await button(dialog, "Run resize").click();
  await see(history, "Copies now: 5");
  await button(history, "Stop it").click();
  await see(history, "Copies now: 0");
  expect(await history.getByText("Copies now").count()).toBe(1);

  await page.getByRole("link", { name: "admin you" }).click();
  await see(page, "Nothing in @admin yet");
  await composer.fill("dance");
  await composer.press("Enter");
  await see(page, 'There is no command "dance"');
  await composer.fill("count");
  await composer.press("Enter");
  await see(page, "Line 55");
  await link(page, "Earlier messages").click();
  await see(page, "admin ran count");
  expect(await page.getByText(/^Line/).allInnerTexts()).toEqual(
    [1, 2, 3, 4, 5].map((line) => `Line ${line}`),
  );
});

test("an outside build, the delivery that it fails and a fork's commit each show as they come", async () => {
  const [push] = (await hub.graphql("{ Activity(first: 1) { url } }")).Activity;
  const page = await signedInPage(push.url, KEY);
  await see(page, "1 commit");
  await fetch(`${hub.url}/hooks/build`, {
    method: "POST",
    headers: { authorization: `Bearer ${KEY}`, "content-type": "application/json" },
    body: JSON.stringify({
      repo: "acme/shop",
      sha: repo.head(),
      name: "nightly",
      number: 7,
      status: "failed",
      provider: "jenkins",
    }),
  });
  await see(page, "nightly #7");

  await link(page, "Machines").click();
  await see(page, "No greeting is set");
  await see(page, "Deliveries being tried again");
  // An hour of failures, but for the last.
  const store = new DatabaseSync(join(hub.data, "hub.db"), { timeout: 10_000 });
  await eventually(() => {
    store.exec(
      "update delivery set failures = 8, availableAt = 0 where failures between 1 and 7 and sessionId is null",
    );
    expect(store.prepare("select id from delivery where setAside = 1").all()).toHaveLength(1);
  });
  store.close();
  await button(page, "Redeliver").waitFor();
  await see(page, "The ledger is closed");
  await expectAccessible(page);

  await link(page, "Activity").click();
  await see(page, "Waiting for approval");
  const body = pullRequestBody({
    repo: { id: 2, owner: "acme", name: "tools" },
    headRepo: { id: 3, owner: "guest", name: "tools" },
  });
  await postWebhook(hub.url, { event: "pull_request", body, secret: SECRET });
  await see(page, "From a fork");
});

test("a viewer on a phone reads it all, and is offered only what that role may do", async () => {
  const page = await signedInPage(`${hub.url}/chat`, viewerKey, PHONE);
  const buttons = () => page.getByRole("main").getByRole("button").allInnerTexts();
  await link(page, "dev").waitFor();
  expect(await buttons()).toEqual([]);
  await expectNoOverflow(page);
  await link(page, "dev").click();
  await see(page, "Copies now: 0");
  await button(page, "Pick a command").click();
  await page.getByRole("option").waitFor();
  expect(await page.getByRole("option").allInnerTexts()).toEqual([expect.stringMatching(/^help/)]);
  expect(await buttons()).toEqual(["1 repository", "", "Run"]);
  await expectAccessible(page);

  for (const [path, text] of [
    ["/chat/@admin", "There is no such conversation"],
    ["/settings/secrets", "This needs the admin role"],
    ["/", "From a fork"],
    ["/machines", "The ledger is closed"],
  ]) {
    await page.goto(path);
    await see(page, text);
    expect(await buttons()).toEqual([]);
    await expectNoOverflow(page);
  }
});

test("an operator redelivers, and approves a fork", async () => {
  const { createApiKey } = await hub.graphql(
    'mutation { createApiKey(name: "on-call", role: operator) { secret } }',
  );
  const page = await signedInPage(`${hub.url}/machines`, createApiKey.secret);
  writeFileSync(mended, "");
  await button(page, "Redeliver").click();
  await see(page, "None. An event is set aside");
  await eventually(async () => expect((await hub.graphql("{ Delivery { id } }")).Delivery).toEqual([]));

  const [{ id }] = (await hub.graphql("{ forksAwaitingApproval { id } }")).forksAwaitingApproval;
  await page.goto(`/pushes/${encodeURIComponent(id)}`);
  await submit(page, button(page, "Approve"));
  await page.getByText("From a fork").waitFor({ state: "detached" });
  const { PullRequest } = await hub.graphql("{ PullRequest { forkApproval { userId } } }");
  expect(PullRequest).toEqual([{ forkApproval: { userId: "on-call" } }]);
});

test("an admin manages a forge, a key, a secret and a chat user, reads the audit log and uses the console", async () => {
  const page = await signedInPage(`${hub.url}/settings`, KEY);
  const dialog = page.getByRole("dialog");
  const row = (name: string) => page.getByRole("row", { name });
  await submit(page, button(page, "Connect a forge"), {
    Address: github.url,
    Owners: "acme",
    Token: github.token,
  });
  await see(dialog, "and a webhook");
  await button(dialog, "Done").click();
  await button(page, "Test").click();
  await see(page, "accepts its credentials");
  await expectAccessible(page);
  await submit(page, button(page, "Disconnect"));
  await see(page, "Disconnected");

  await link(page, "Keys").click();
  await submit(page, button(page, "New key"), { Name: "robot" });
  const key = await dialog.locator("code").innerText();
  expect(await graphqlClient(hub.url, key)("{ viewer { name role } }")).toEqual({
    viewer: { name: "robot", role: "viewer" },
  });
  await button(dialog, "Done").click();
  await submit(page, button(row("robot"), "Revoke"));
  await see(row("robot"), "Revoked");
  expect(await page.content()).not.toContain(key);

  await link(page, "Secrets").click();
  await submit(page, button(page, "New secret"), {
    Name: "not a name",
    Value: "line-one\nline-two",
    Branches: "main",
  });
  await dialog.getByRole("alert").waitFor();
  await expectAccessible(page);
  await dialog.getByLabel("Name").fill("NPM_TOKEN");
  await page.keyboard.press("Enter");
  await row("NPM_TOKEN").waitFor();
  expect(await page.content()).not.toContain("line-one");
  expect((await hub.graphql("{ Secret { name repo branch } }")).Secret).toEqual([
    { name: "NPM_TOKEN", repo: null, branch: "main" },
  ]);
  await submit(page, button(page, "Remove"));
  await see(page, "No secrets yet");

  await link(page, "Chat users").click();
  await submit(page, button(page, "Add a user"), { Name: "ana", Email: "ana@example.com" });
  await button(row("@ana"), "Edit").click();
  await dialog.getByLabel("Role").selectOption("operator");
  await button(dialog, "Save").click();
  await see(row("ana@example.com"), /^operator$/);

  await link(page, "Audit log").click();
  await row("secret.remove").waitFor();
  await expectAccessible(page);
  await link(page, "chat.channel.create").click();
  await row("secret.remove").waitFor({ state: "detached" });
  await hub.graphql('mutation { createChannel(name: "releases") { id } }');
  await row("#releases").waitFor();

  await link(page, "Console").click();
  const answer = page.getByRole("group", { name: "Answer" });
  const editor = page.getByRole("textbox", { name: "Query" });
  for (const [label, field] of [
    ["Recent pushes", "Activity"],
    ["Goals in a state", "SdmGoal"],
    ["What is live", "findRepos"],
    ["Machines and their queues", "Registration"],
  ]) {
    await page.getByLabel("Examples").selectOption({ label });
    await editor.press("Control+Enter");
    await see(answer, `"${field}": [`);
  }
  await editor.fill("query ($name: String) { ChatChannel(name: $name) { name } }");
  await page.getByRole("textbox", { name: "Variables" }).fill('{ "name": "releases" }');
  await button(page, "Run").click();
  await see(answer, '"releases"');
  expect(JSON.parse(await answer.innerText())).toEqual({ data: { ChatChannel: [{ name: "releases" }] } });
  await link(page, "ChatPlace").click();
  await see(page, "lastMessageAt");
  await expectAccessible(page);
  allowConsoleErrors(/400/);
  await editor.fill("{ nothing }");
  await editor.press("Control+Enter");
  await see(page, 'Cannot query field "nothing"');
});
