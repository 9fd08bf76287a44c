import { fastify } from "fastify";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { listen } from "../../hub/http/server.js";
import { serveAppFiles } from "../../hub/web/app-files.js";
import { SESSION_PATH } from "../../protocol/web.js";
import { interruption } from "../local/interruption.js";
import { colors, print, remark } from "../print/output.js";

export interface ExploreOptions {
  port?: number;
  open: boolean;
}

const PAGE = "/explorer";

/** Serves the web app with no hub behind it, which leaves the one page that needs none. */
export async function explore({ port = 0, open }: ExploreOptions): Promise<void> {
  const app = fastify({ forceCloseConnections: true });
  app.get(SESSION_PATH, () => ({ session: null }));
  app.get("/", (_request, reply) => reply.redirect(PAGE));
  serveAppFiles(app);

  const url = (await listen(app, "127.0.0.1", port)) + PAGE;
  const interrupted = once(interruption(), "abort");
  print(`The explorer is at ${colors.bold(url)}`, "Press Ctrl-C to stop it.");
  if (open) openInBrowser(url);
  await interrupted;
  await app.close();
}

function openInBrowser(url: string): void {
  const opener = process.env.BROWSER || (process.platform === "darwin" ? "open" : "xdg-open");
  const failed = (): void => remark(`${opener} could not open a browser. Open the address yourself.`);
  // Detached, so that Ctrl-C does not end the browser too.
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .once("error", failed)
    .once("exit", (code) => code && failed())
    .unref();
}
