import { expect, test } from "@jest/globals";
import { expectAccessible, signedInPage } from "../helpers/browser.js";
import { KEY, sha, testHub } from "../helpers/test-hub.js";
import { pullRequestBody } from "../helpers/webhooks.js";
import { wireMachine } from "../helpers/wire-machine.js";

test("tags and each commit of a pull request have a page, where only http addresses are links", async () => {
  const hub = await testHub();
  const page = await signedInPage(hub.url, KEY);
  await page.getByText("Start a machine").waitFor();
  await hub.push({ ref: "refs/tags/v1.0.0", after: sha("a") });
  await page.getByRole("link", { name: "Change things" }).click();
  await page.getByRole("button", { name: "Plan it now" }).waitFor();

  const machine = await wireMachine(hub, { slots: 1 });
  const planCommit = async (commit: string, uniqueName: string) => {
    await hub.send(
      "pull_request",
      pullRequestBody({ title: "Take coupons", head: { branch: "coupons", sha: commit } }),
    );
    const [{ id }] = (await hub.graphql("{ PullRequest { id } }")).PullRequest;
    const trigger = { triggerType: "pull_request", triggerId: id, sha: commit };
    const input = {
      ...trigger,
      registration: "sdm",
      version: "1.0.0",
      name: "",
      rules: [],
      goals: [{ uniqueName, name: uniqueName }],
    };
    const mutation = "mutation ($input: GoalSetInput!) { createGoalSet(input: $input) { url goals { id } } }";
    return (await hub.graphql(mutation, { input })).createGoalSet;
  };
  const first = await planCommit(sha("b"), "__proto__");
  const externalUrls = [
    { label: "Trap", url: "javascript:alert(1)" },
    { label: "Preview", url: "https://example.com/" },
  ];
  await machine.finish(await machine.assigned("__proto__"), "success", { externalUrls });
  await planCommit(sha("c"), "later");

  await page.goto(`${first.url}?goal=${first.goals[0].id}`);
  await page.getByRole("link", { name: /Passed.*__proto__/ }).waitFor();
  await page.getByText("Trap").waitFor();
  expect(await page.getByRole("link", { name: /Trap|Preview/ }).allTextContents()).toEqual(["Preview"]);
  await expectAccessible(page);
  await page.getByRole("link", { name: `Commit ${sha("c").slice(0, 7)}` }).click();
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByLabel("Reason").fill("not needed");
  await page.keyboard.press("Enter");
  await page.getByText("Canceled by admin: not needed").waitFor();

  await hub.push({ ref: "refs/heads/coupons", after: sha("c") });
  await page.getByRole("link", { name: /Branch.*coupons/ }).click();
  await page.getByRole("link", { name: /Pull request.*coupons/ }).click();
  await page.getByText("Canceled by admin: not needed").waitFor();
});
