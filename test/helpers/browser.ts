import { AxeBuilder } from "@axe-core/playwright";
import { afterAll, afterEach, expect, jest } from "@jest/globals";
import { chromium, type Browser, type BrowserContextOptions, type Page } from "playwright-core";

export const PHONE: BrowserContextOptions = { viewport: { width: 390, height: 800 } };

// Without these, Chromium calls its maker's hosts. Playwright adds the rest of the kind.
const args = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

// Each test is a long walk, and each of its steps has a limit of its own.
jest.setTimeout(180_000);

let launching: Promise<Browser> | undefined;
let faults: string[] = [];
let expected: RegExp | undefined;

afterEach(async () => {
  await Promise.all(((await launching)?.contexts() ?? []).map((context) => context.close()));
  const unexpected = faults.filter((fault) => !expected?.test(fault));
  [faults, expected] = [[], undefined];
  expect(unexpected).toEqual([]);
});
afterAll(async () => (await launching)?.close());

/** For this test only: the browser itself logs each request that is refused. */
export const allowConsoleErrors = (pattern: RegExp) => void (expected = pattern);

/**
 * A tab with cookies of its own, in the file's one browser. The test fails if it, or another tab of its
 * context, logs an error, which a breach of the content security policy does too, or asks another host.
 */
export async function openPage(url: string, options: BrowserContextOptions = {}): Promise<Page> {
  const { origin } = new URL(url);
  const browser = await (launching ??= chromium.launch({
    executablePath: process.env.TEST_CHROMIUM_BIN,
    args,
  }));
  const context = await browser.newContext({ baseURL: origin, reducedMotion: "reduce", ...options });
  context.setDefaultTimeout(30_000);
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("weberror", (failure) => faults.push(String(failure.error().stack)));
  context.on("request", (request) => new URL(request.url()).origin !== origin && faults.push(request.url()));
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** Opens a page of a hub, and signs in on it with a key. */
export async function signedInPage(url: string, key: string, options?: BrowserContextOptions): Promise<Page> {
  const page = await openPage(url, options);
  await page.getByLabel("API key").fill(key);
  await page.keyboard.press("Enter");
  await page.getByRole("banner").waitFor();
  return page;
}

/** Follows a link of the header, which on a phone is in its menu. */
export async function goToPage(page: Page, name: string) {
  const header = page.getByRole("banner");
  if (page.viewportSize().width === PHONE.viewport.width) await header.getByText("Menu").click();
  await header.getByRole("link", { name }).click();
}

export async function expectNoOverflow(page: Page) {
  expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth")).toBeLessThanOrEqual(0);
}

/**
 * No serious or critical axe finding in the light or the dark, where only colours differ, and nothing wider
 * than the window. Axe is slow, so ask once for each page.
 */
export async function expectAccessible(page: Page) {
  const options = { resultTypes: ["violations" as const], preload: false };
  await page.emulateMedia({ colorScheme: "light" });
  const light = await new AxeBuilder({ page }).setLegacyMode().options(options).analyze();
  await page.emulateMedia({ colorScheme: "dark" });
  const dark = await page.evaluate<typeof light.violations>(
    `axe.run(${JSON.stringify({ ...options, runOnly: ["color-contrast"] })}).then((found) => found.violations)`,
  );
  const findings = [...light.violations, ...dark]
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
  expect(findings).toEqual([]);
  await expectNoOverflow(page);
}
