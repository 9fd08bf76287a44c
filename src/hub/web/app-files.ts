import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { pathToFileURL } from "node:url";
import { SdmError } from "../../support/errors.js";
import { packageRoot } from "../../support/package-root.js";

const builtApp = pathToFileURL(`${packageRoot}/dist/web/`);

const POLICY = [
  "default-src 'none'",
  ...["script", "style", "img", "connect", "worker"].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

const types: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** The build leaves each file in these forms too. */
const encodings = [
  { name: "br", suffix: ".br" },
  { name: "gzip", suffix: ".gz" },
];

/** Serves the built web app to anyone. Add it before the hook that asks for a key. */
export function serveAppFiles(app: FastifyInstance): void {
  app.get<{ Params: { file: string } }>(
    "/assets/:file",
    { config: { open: true } },
    async (request, reply) => {
      const { file } = request.params;
      // A file's name holds the hash of its content.
      const isSent =
        /^[\w-]+(\.[\w-]+)+$/.test(file) &&
        (await send(request, reply, `assets/${file}`, "public, max-age=31536000, immutable"));
      if (!isSent) throw new SdmError("not-found", "The web app has no such file. Reload the page.");
      return reply;
    },
  );

  // The app has its own router, so whatever a browser opens that is no route of the hub's gets its one page.
  app.addHook("onRequest", (request, reply, done) => {
    if (!request.is404 || request.method !== "GET") return done();
    if (request.url !== "/" && !request.headers.accept?.includes("text/html")) return done();
    send(request, reply, "index.html", "no-cache").then((isSent) => {
      if (!isSent) done(new SdmError("unavailable", "The web app is not built. Run: npm run build"));
    }, done);
  });
}

/** False if there is no such file. */
async function send(
  request: FastifyRequest,
  reply: FastifyReply,
  path: string,
  caching: string,
): Promise<boolean> {
  const accepted = String(request.headers["accept-encoding"]).split(/\s*,\s*/);
  const encoding = encodings.find(({ name }) => accepted.includes(name));
  const type = types[extname(path)];
  const content =
    type && (await readFile(new URL(path + (encoding?.suffix ?? ""), builtApp)).catch(() => undefined));
  if (!content) return false;
  reply
    .headers({
      "content-type": type,
      ...(encoding && { "content-encoding": encoding.name }),
      "cache-control": caching,
      vary: "accept-encoding",
      "content-security-policy": POLICY,
      "referrer-policy": "same-origin",
      "x-content-type-options": "nosniff",
    })
    .send(content);
  return true;
}
