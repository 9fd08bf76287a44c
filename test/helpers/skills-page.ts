import type { Locator, Page } from "playwright-core";

/** By the label that each field shows. A choice is given by its value, or by its words. */
type Fields = Record<string, string>;

async function fill(form: Locator, fields: Fields) {
  for (const [label, value] of Object.entries(fields)) {
    const start = new RegExp(`^${label.replaceAll(/\W/g, "\\$&")}`);
    const field = form.getByLabel(start).and(form.locator("input, select, textarea")).first();
    const isChoice = await field.evaluate((element) => element.tagName === "SELECT");
    await (isChoice ? field.selectOption(value) : field.fill(value));
  }
}

/** Fails with the page's own words if the form is refused. */
async function submit(form: Locator, button: string) {
  await form.getByRole("button", { name: button, exact: true }).click();
  const refusal = form.getByRole("alert").first();
  const refused = refusal.innerText().then((text) => Promise.reject(new Error(text)));
  await Promise.race([form.waitFor({ state: "detached" }), refused]);
}

/** On a page that an admin is signed in to. `type` is the display name, and the field `Name` names it. */
export async function setUpIntegration(page: Page, type: string, fields: Fields) {
  await page.goto("/skills?view=integrations");
  await page.getByRole("button", { name: `Set up ${type}` }).click();
  await fill(page.getByRole("dialog"), fields);
  await submit(page.getByRole("dialog"), "Save");
}

/**
 * Adds a configuration, for all repositories unless `repos` has some as `owner/name`, and ends on the skill's
 * page. A required integration is chosen by itself if there is only one.
 */
export async function turnOnSkill(
  page: Page,
  skill: string,
  { fields = {}, repos, events }: { fields?: Fields; repos?: string[]; events?: string[] } = {},
) {
  await page.goto(`/skills/${skill}/new`);
  const form = page.locator(".configure form");
  await fill(form, fields);
  const ticks = form.getByRole("group", { name: "Events" }).locator("label");
  for (const tick of events ? await ticks.all() : [])
    await tick.getByRole("checkbox").setChecked(events.includes(await tick.innerText()));
  if (repos) await form.getByLabel("Only those that I choose").check();
  for (const repo of repos ?? []) {
    await form.getByLabel("Find repositories").fill(repo);
    await form.getByRole("checkbox", { name: repo, exact: true }).check();
  }
  await submit(form, "Turn on");
}
