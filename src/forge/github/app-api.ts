import * as z from "zod";
import { checkWith, commonCalls } from "../common/calls.js";
import { repoShape } from "../common/repos.js";
import type { Variant } from "../common/variant.js";
import type { ForgeApi } from "../forge-api.js";
import { all, Rest, type RestConnection } from "../rest.js";
import { EVENTS } from "../webhooks/events.js";
import { variant } from "./api.js";
import { type App, appTokens } from "./app-tokens.js";
import { setCheckRun } from "./check-runs.js";

const PERMISSIONS = ["checks", "contents", "issues", "pull_requests"];

const appShape = z.object({ permissions: z.record(z.string(), z.string()), events: z.array(z.string()) });
const installationShape = z.object({ account: z.object({ login: z.string().optional() }).nullable() });

const appVariant: Variant = {
  ...variant,
  reposOf: (rest, owner) =>
    all(rest.as({ owner }).list("/installation/repositories", repoShape, {}, "repositories")),
};

/** Only the app's settings page can change these. */
function lacksOf({ permissions, events }: z.infer<typeof appShape>): string[] {
  const denied = PERMISSIONS.filter((name) => permissions[name] !== "write");
  const unheard = EVENTS.filter((name) => !events.includes(name));
  return [
    ...(denied.length > 0
      ? [`On the app's settings page, give it write access to: ${denied.join(", ")}.`]
      : []),
    ...(unheard.length > 0 ? [`On the app's settings page, subscribe it to: ${unheard.join(", ")}.`] : []),
  ];
}

export function gitHubAppApi(settings: Omit<RestConnection, "tokenFor">, app: App): ForgeApi {
  const connection = { ...settings, tokenFor: appTokens(settings, app) };
  const apiOn = (rest: Rest): ForgeApi => ({
    ...commonCalls(connection, rest, appVariant),
    with: (options) => apiOn(rest.with(options)),
    checkAccess: () => checkWith(connection, async (quick) => lacksOf(await quick.get("/app", appShape))),
    installedOn: async () =>
      (await all(rest.list("/app/installations", installationShape))).flatMap(
        ({ account }) => account?.login ?? [],
      ),
    // An app has one webhook, for all its installations, and only its settings page can turn that off.
    ensureWebhook: (_target, { url, secret }) =>
      rest.write("PATCH", "/app/hook/config", { url, secret, content_type: "json" }),
    deleteWebhook: async () => undefined,
    setCheckRun: async (repo, run) => setCheckRun(rest.repo(repo), app.id, run),
  });
  return apiOn(new Rest(connection));
}
