import { beforeAll, expect, test } from "@jest/globals";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import {
  allowConsoleErrors,
  expectAccessible,
  expectNoOverflow,
  goToPage,
  openPage,
  PHONE,
  signedInPage,
} from "../helpers/browser.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, KEY, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

const config = `
import { configure, hasFile, script } from "open-sdm";
const build = script("build", "sh build.sh", { output: [{ classifier: "dist", pattern: { directory: "dist" } }] });
const deploy = script("deploy", "true", { environment: "production", deploys: true, preApproval: true });
export const configuration = configure(() => ({
  node: { goals: [build, deploy] },
  container: { test: hasFile("Dockerfile"), goals: script("image", "true") },
}));`;
const MARKUP = "<img src=x onerror=alert(1)> Add a cart";

let hub: Awaited<ReturnType<typeof startSdm>>;
const repo = gitRepo({ "README.md": "" });
beforeAll(async () => void (hub = await startSdm(["start", "--config", configFile(config)])));

const link = (page: Page, name: string | RegExp) => page.getByRole("link", { name }).first();
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const keyFor = async (role: string) =>
  (await hub.graphql(`mutation { createApiKey(name: "${role}", role: ${role}) { secret } }`)).createApiKey
    .secret;
const newest = async (uniqueName: string, state: string) =>
  eventually(async () => {
    const { SdmGoal } = await hub.graphql(
      `{ SdmGoal(sha: ["${repo.head()}"], uniqueName: ["${uniqueName}"], state: [${state}]) { url set { url } } }`,
    );
    return { log: SdmGoal[0].url as string, push: SdmGoal[0].set.url as string };
  });

test("a newcomer signs in by a link, and follows a first push live to its approval", async () => {
  const signInLink = (await hub.cli("sign-in")).stdout.trim();
  const page = await openPage(signInLink);
  await page.getByText("is connected.").waitFor();
  expect(page.url()).toBe(`${hub.url}/`);
  const scriptBytes = await page
    .evaluate(
      `performance.getEntriesByType("resource").filter(({ name }) => name.endsWith(".js")).map(({ name }) => name)`,
    )
    .then((urls: string[]) => urls.map((url) => readFileSync(`dist/web${new URL(url).pathname}.gz`).length));
  expect(scriptBytes.reduce((sum, bytes) => sum + bytes)).toBeLessThan(200_000);
  await expectAccessible(page);

  const gate = join(tempDir(), "gate");
  await hub.graphql("mutation ($url: String!) { watchRepo(url: $url) { id } }", { url: repo.dir });
  const build = `echo started; until [ -e "${gate}" ]; do sleep 0.05; done; seq 300; echo ended; mkdir dist; echo a > dist/a`;
  repo.commit({ "build.sh": build }, MARKUP);
  await link(page, MARKUP).click();
  await link(page, /Running.*build/).waitFor();
  await page.getByText(/Rule "container".* did not match/).waitFor();

  // More logs than a browser has connections.
  const { log } = await newest("build", "in_process");
  const tabs = await Promise.all(Array.from({ length: 7 }, () => page.context().newPage()));
  for (const tab of tabs) await tab.goto(log).then(() => tab.getByText("started", { exact: true }).waitFor());
  writeFileSync(gate, "");
  await tabs[6].getByText("ended", { exact: true }).waitFor();
  await Promise.all(tabs.map((tab) => tab.close()));

  await page.bringToFront();
  await button(page, "Approve").click();
  await page.getByRole("dialog").getByRole("button", { name: "Approve" }).click();
  await link(page, /Passed.*deploy/).waitFor();
  const [download] = await Promise.all([page.waitForEvent("download"), link(page, "dist").click()]);
  expect([download.suggestedFilename(), await download.failure()]).toEqual(["dist.tar.gz", null]);
  await expectAccessible(page);

  await button(page, "Replan").click();
  await page.getByRole("dialog").getByRole("button", { name: "Replan" }).click();
  await link(page, /plan 2: Needs approval/).waitFor();
  await link(page, /plan 1: Passed/).click();
  await page.getByText("admin has replaced this plan").waitFor();
  expect(await button(page, "Replan").count()).toBe(0);

  await link(page, "Repositories").click();
  await page.getByRole("cell", { name: "production" }).waitFor();
  await expectAccessible(page);
  await link(page, "acme/shop").click();
  await page.getByText("100%").waitFor();
  await expectAccessible(page);

  await button(page, "Sign out").click();
  await page.getByLabel("API key").waitFor();
  allowConsoleErrors(/401/);
  await page.goto(signInLink);
  await page.getByText("has been used").waitFor();
  await expectAccessible(page);
});

test("a long log opens at its failure, and can be searched, linked to and retried", async () => {
  const build = String.raw`seq -f 'step %.0f' 60000; printf '\033[31mError: <b>no cents</b>\033[0m\n'; seq -f 'after %.0f' 40000; exit 1`;
  repo.commit({ "build.sh": build }, "Lose a cent");
  const { log } = await newest("build", "failure");
  const page = await signedInPage(log, await keyFor("operator"));
  const failure = page.getByText("Error: <b>no cents</b>");
  expect(await failure.evaluate((element) => element.style.color)).toBe("var(--ansi-red)");
  expect(await page.locator(".line").count()).toBeLessThan(200);
  await expectAccessible(page);

  await page.keyboard.press("/");
  await page.keyboard.type("STEP 4999");
  await page.getByText("1 of 11 lines").waitFor();
  await page.keyboard.press("Enter");
  await page.locator("[data-mark=chosen]", { hasText: "step 49990" }).getByRole("link").click();
  expect(page.url()).toMatch(/attempt=1#L\d+$/);
  await page.goto(page.url().replace(/q=[^&]+&/, ""));
  await page.locator("[data-mark=chosen]", { hasText: "step 49990" }).waitFor();

  await button(page, "Retry").click();
  await link(page, "Attempt 2").click();
  await failure.waitFor();

  await link(page, "Activity").click();
  await page.getByText("Broken default branches").waitFor();
  await expectAccessible(page);
  await page.getByLabel("State").selectOption("Needs approval");
  await link(page, "Lose a cent").waitFor({ state: "detached" });
  await link(page, MARKUP).waitFor();
  expect(page.url()).toBe(`${hub.url}/?state=waiting`);
});

test("a viewer on a phone gets no buttons, and loses the page with the key", async () => {
  const { push } = await newest("build", "failure");
  const page = await signedInPage(push, await keyFor("viewer"), PHONE);
  await link(page, "Full log").waitFor();
  expect(await page.getByRole("main").getByRole("button").count()).toBe(0);
  await expectNoOverflow(page);
  await goToPage(page, "Activity");
  await page.getByText("Broken default branches").waitFor();
  expect(await page.getByRole("navigation", { name: "Pages" }).count()).toBe(0);
  await expectNoOverflow(page);
  allowConsoleErrors(/401|WebSocket/);
  await hub.graphql('mutation { revokeApiKey(name: "viewer") { id } }');
  await page.getByLabel("API key").waitFor();
});

test("a CI tool's key, which may read, is offered the pages", async () => {
  const page = await signedInPage(hub.url, await keyFor("ci"));
  await goToPage(page, "Repositories");
  await page.getByRole("heading", { name: "Repositories" }).waitFor();
});

test("files are served compressed, under a strict policy, and only from the app's folder", async () => {
  const index = await fetch(`${hub.url}/pushes/any`, { headers: { accept: "text/html" } });
  expect(index.headers.get("content-security-policy")).toMatch(/^default-src 'none'; script-src 'self';/);
  const script = await fetch(hub.url + /\/assets\/\S+\.js/.exec(await index.text())[0], {
    headers: { "accept-encoding": "gzip" },
  });
  expect(Object.fromEntries(script.headers)).toMatchObject({
    "content-encoding": "gzip",
    "cache-control": expect.stringContaining("immutable"),
  });
  for (const file of ["none.js", "..%2F..%2Findex.js"])
    expect((await fetch(`${hub.url}/assets/${file}`)).status).toBe(404);
});

test("a page says that the hub is away, and catches up when it is back", async () => {
  allowConsoleErrors(/net::ERR_|WebSocket/);
  const page = await signedInPage(hub.url, KEY);
  await link(page, "Lose a cent").waitFor();
  await hub.stop();
  await page.getByText("Disconnected").waitFor();
  repo.commit({ "build.sh": "true" }, "Made while it was away");
  hub = await hub.restart();
  await link(page, "Made while it was away").waitFor();
  expect(await page.getByText("Disconnected").count()).toBe(0);
  expect((await hub.cli("sign-in")).stdout).toMatch(new RegExp(`^${hub.url}/sign-in#[\\w-]{43}\n$`));
});
