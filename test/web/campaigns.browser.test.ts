import { expect, test } from "@jest/globals";
import { expectAccessible, expectNoOverflow, PHONE, signedInPage } from "../helpers/browser.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, KEY, startSdm } from "../helpers/sdm-process.js";

const config = `
import { configure, goal } from "open-sdm";
export const configuration = configure((sdm) => {
  sdm.addCodeTransformCommand({
    name: "greet",
    description: "Greet everyone",
    async transform(project) {
      if (project.id.repo === "cart") throw new Error("<b>No greeting</b>");
      await project.addFile("README.md", "<img src=x> Hello\\n");
    },
  });
  return { build: { goals: goal({ uniqueName: "build" }, () => {}) } };
});`;

test("an operator follows a campaign live, resumes it, reads a diff and closes it, and a viewer only reads", async () => {
  const hub = await startSdm(["start", "--config", configFile(config)]);
  for (const name of ["cart", "shop"])
    await hub.graphql(
      `mutation { watchRepo(url: "${gitRepo({ "README.md": "Hi\n" }, `acme/${name}`).dir}") { id } }`,
    );
  const page = await signedInPage(`${hub.url}/campaigns`, KEY);
  const button = (name: string) => page.getByRole("button", { name, exact: true }).last();
  await page.getByText("No campaigns yet").waitFor();

  const parameters = { "targets.repos": ".*", "campaign.waveSize": 1, "campaign.haltOnRed": true };
  await hub.graphql(
    'mutation ($parameters: JSON) { runCommand(name: "greet", parameters: $parameters) { id } }',
    { parameters },
  );
  await page.getByRole("link", { name: "Greet everyone" }).click();
  await page.getByText("<b>No greeting</b>").waitFor();
  await page.getByRole("region", { name: "Waiting" }).getByText("shop").waitFor();
  await expectAccessible(page);

  const { createApiKey } = await hub.graphql(
    'mutation { createApiKey(name: "reader", role: viewer) { secret } }',
  );
  const phone = await signedInPage(page.url(), createApiKey.secret, PHONE);
  await phone.getByText("1 repository is red").waitFor();
  expect(await phone.getByRole("button", { name: /Resume|Close/ }).count()).toBe(0);

  await button("Resume").click();
  await button("Resume").click();
  await phone.getByRole("region", { name: "Branch" }).getByText("Passed").waitFor();
  await phone.getByRole("link", { name: /shop/ }).click();
  await phone.getByText("+<img src=x> Hello").waitFor();
  await expectNoOverflow(phone);

  await button("Close").click();
  await button("Close the campaign").click();
  await page.getByText("the campaign was closed").waitFor();
});
