import { beforeAll, expect, test } from "@jest/globals";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { fragmentOf } from "../../web/src/pages/explorer/draft.js";
import { expectAccessible, expectNoOverflow, openPage, PHONE, signedInPage } from "../helpers/browser.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, KEY, spawnSdm, startSdm } from "../helpers/sdm-process.js";
import { setUpIntegration, turnOnSkill } from "../helpers/skills-page.js";
import { tempDir } from "../helpers/temp-dir.js";

const config = `
import { configure, integrationType, skill } from "open-sdm";
const board = integrationType({
  name: "board", displayName: "Notice board", description: "Where greetings go.",
  secrets: { token: { displayName: "Token" } },
});
const greet = skill({
  name: "greet", displayName: "Greet", description: "Greets each push.",
  parameters: { word: { displayName: "Greeting", defaultValue: "Hello" } },
  integrations: { board: { type: board } },
  on: { push: ({ parameters, integrations, progressLog }) =>
    void progressLog.write(parameters.word + ", with a token of " + integrations.board.token.length) },
});
export const configuration = configure((sdm) => void sdm.addSkills(greet));`;
const MARKUP = "<img src=x onerror=alert(1)>";

let explorer: string;
let hub: Awaited<ReturnType<typeof startSdm>>;
beforeAll(async () => {
  const printing = spawnSdm(["explore", "--no-open"]).printed(/http:\/\/127\.0\.0\.1:\d+\/explorer/);
  [[explorer], hub] = await Promise.all([printing, startSdm(["start", "--config", configFile(config)])]);
});

const box = (page: Page, name: string) => page.getByRole("textbox", { name, exact: true });
const link = (page: Page, name: string) => page.getByRole("link", { name, exact: true }).last();
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).last();
const shows = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();

test("a grammar is typed, a value edited, a near miss explained, and all of it shared", async () => {
  const page = await openPage(explorer, { permissions: ["clipboard-read", "clipboard-write"] });
  await shows(page, "2 matches");
  await box(page, "Phrase").fill("listen ${port};");
  await box(page, "Terms").fill("port: integer");
  await shows(page, /line 1, column 7: .*Write Integer/);
  await box(page, "Terms").fill("port: Integer");
  await box(page, "Sample text").fill("listen 80;\nlisten http;\nlisten 443;");
  await page.getByRole("option", { name: "listen 443;" }).waitFor();
  expect(await page.locator("mark span").allTextContents()).toEqual(["80", "443"]);

  await page.getByRole("listbox").press("ArrowDown");
  await shows(page, "Match 2");
  await box(page, "Value of port").fill("");
  await shows(page, "no longer matches");
  await page.keyboard.type("8443");
  await page.getByRole("option", { name: "listen 8443;" }).waitFor();
  expect(await box(page, "Sample text").inputValue()).toBe("listen 80;\nlisten http;\nlisten 8443;");
  await expectAccessible(page);

  await link(page, "Near misses").click();
  await shows(page, 'Expected an integer for "port" at line 2, column 8');
  await button(page, "Copy link").click();
  await shows(page, "Copied a link");
  const shared = await openPage(await page.evaluate<string>("navigator.clipboard.readText()"), PHONE);
  await shows(shared, 'Expected an integer for "port" at line 2, column 8');
  expect(await box(shared, "Sample text").inputValue()).toContain("8443");
  await expectNoOverflow(shared);
});

test("a slow pattern is stopped, many matches are not all drawn, and a link runs nothing", async () => {
  const slow = { phrase: "${run}", terms: "run: /(a+)+b/", text: "a".repeat(60) };
  const page = await openPage(explorer + fragmentOf(slow));
  await shows(page, "Matching was stopped");
  await box(page, "Terms").fill("run: /a+/");
  await shows(page, /^1 match$/);
  await box(page, "Sample text").fill("a".repeat(25_000) + " a".repeat(4999));
  await shows(page, "5,000 matches");
  await page.getByRole("listbox").press("End");
  await shows(page, "Match 5,000");
  expect(await page.locator("mark, [role=option]").count()).toBeLessThan(600);
  // A long sample's box takes the edit only when it is turned to.
  await box(page, "Value of run").fill("aaa");
  await page.getByRole("option", { name: /^Line 1 ?aaa$/ }).waitFor();
  expect((await box(page, "Sample text").inputValue()).slice(-4)).toBe(" a a");
  await box(page, "Sample text").focus();
  expect((await box(page, "Sample text").inputValue()).slice(-4)).toBe(" aaa");

  await page.goto(explorer + fragmentOf({ phrase: "${a}", terms: 'a: console.error("ran")', text: "" }));
  await shows(page, "console is not a matcher");
  const markup = fragmentOf({ phrase: "<${a}>", terms: `$id: "${MARKUP}"`, text: MARKUP })!;
  await page.goto(explorer + markup);
  await page.getByRole("option", { name: MARKUP }).waitFor();
  expect(await page.locator("main img").count()).toBe(0);
  await page.goto(explorer + markup.slice(0, -9));
  await shows(page, "This link is broken");
});

test("sdm explore opens a browser, and ends at Ctrl-C", async () => {
  const dir = tempDir();
  const browser = join(dir, "browser");
  writeFileSync(browser, `#!/bin/sh\necho "$1" > "${dir}/opened"\nexit 3\n`, { mode: 0o755 });
  const program = spawnSdm(["explore"], { env: { BROWSER: browser } });
  await eventually(() => expect(program.output.stderr).toContain("Open the address yourself"));
  const opened = readFileSync(join(dir, "opened"), "utf8");
  expect((await program.stop("SIGINT")).stdout).toContain(opened);
});

test("an admin turns a skill on for one repository, and follows its run; a viewer only looks", async () => {
  const [shop, other] = [gitRepo({ a: "" }), gitRepo({ a: "" }, "acme/other")];
  for (const { dir: url } of [shop, other])
    await hub.graphql("mutation ($url: String!) { watchRepo(url: $url) { id } }", { url });
  const page = await signedInPage(`${hub.url}/skills`, KEY);
  await link(page, "Greet").waitFor();
  await expectAccessible(page);
  await setUpIntegration(page, "Notice board", { Token: "secret-token" });
  await shows(page, "Stored as a secret");
  await turnOnSkill(page, "greet", { fields: { Greeting: MARKUP }, repos: ["acme/shop"] });
  await shows(page, "No runs yet");
  await expect(turnOnSkill(page, "greet", { fields: { Name: "default" } })).rejects.toThrow("already");
  await expectAccessible(page);
  await link(page, "Cancel").click();

  other.commit({ a: "1" });
  shop.commit({ a: "1" }, "Add a cart");
  await shows(page, "Passed");
  expect(await page.getByRole("link", { name: /^acme\// }).allTextContents()).toEqual(["acme/shop"]);
  await link(page, "Log").click();
  await shows(page, `${MARKUP}, with a token of 12`);
  await link(page, "Add a cart").click();
  await link(page, "Skill on main").click();

  await link(page, "Edit").click();
  await page.getByLabel("Find repositories").fill("acme/o*");
  await button(page, "Include these").click();
  await shows(page, "2 of 2 repositories");
  await button(page, "Save").click();
  await button(page, "Turn off").click();
  await button(page, "Turn on").waitFor();
  expect(await hub.graphql("{ SkillConfiguration { enabled parameters repos integrations } }")).toEqual({
    SkillConfiguration: [
      {
        enabled: false,
        parameters: { word: MARKUP },
        repos: ["acme/shop", "acme/o*"],
        integrations: { board: "board" },
      },
    ],
  });

  const { createApiKey } = await hub.graphql(
    'mutation { createApiKey(name: "guest", role: viewer) { secret } }',
  );
  const viewer = await signedInPage(page.url(), createApiKey.secret, PHONE);
  await shows(viewer, "Passed");
  expect(await viewer.locator("main .button").count()).toBe(0);
  await expectAccessible(viewer);
  await button(page, "Remove").click();
  await page.getByRole("dialog").getByRole("button", { name: "Remove" }).click();
  await shows(viewer, "It is off");
});
