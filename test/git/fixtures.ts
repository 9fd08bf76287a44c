import { afterEach } from "@jest/globals";
import { execFileSync, spawn } from "node:child_process";
import { openMirrors } from "../../src/git/mirrors.js";
import { loopbackServer } from "../helpers/loopback-server.js";
import { tempDir } from "../helpers/temp-dir.js";

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

export const remoteAt = (url: string) => ({ id: url, url });

/** Mirrors that are closed after the test. */
export function mirrorsIn(dir = tempDir()) {
  const mirrors = openMirrors(dir);
  cleanUps.push(() => mirrors[Symbol.asyncDispose]());
  return mirrors;
}

export const mirrorOf = (repo: { dir: string }) => mirrorsIn().of(remoteAt(repo.dir));

/** Runs a shell script as a goal or a user would. */
export function sh(cwd: string, script: string) {
  const env = {
    PATH: process.env.PATH?.concat(":/usr/bin:/bin"),
    GIT_CONFIG_GLOBAL: "/dev/null",
    EMAIL: "author@example.com",
    GIT_AUTHOR_NAME: "Test Author",
    GIT_COMMITTER_NAME: "Test Author",
  };
  return execFileSync("/bin/sh", ["-ec", script], { cwd, env, encoding: "utf8", stdio: "pipe" }).trim();
}

/** Sets variables of this process until the test ends. */
export function setEnvironment(variables: Record<string, string>) {
  const before = process.env;
  process.env = { ...before, no_proxy: "127.0.0.1", NO_PROXY: "127.0.0.1", ...variables };
  cleanUps.push(() => (process.env = before));
}

/** An HTTP server on loopback that records its requests. */
export async function serve(handle: Parameters<typeof loopbackServer>[0]) {
  setEnvironment({});
  const requests: { url: string; authorization?: string }[] = [];
  const server = await loopbackServer((request, body, response) => {
    requests.push({ url: request.url!, authorization: request.headers.authorization });
    handle(request, body, response);
  });
  cleanUps.push(server.close);
  return { url: `${server.url}/shop.git`, requests };
}

/** Serves a repository with git's own HTTP backend. With a password, the user is `bot`. */
export async function serveRepo(dir: string, password?: string) {
  const server = await serve((request, body, response) => {
    if (password && request.headers.authorization !== `Basic ${btoa(`bot:${password}`)}`) {
      return void response.writeHead(401, { "www-authenticate": "Basic" }).end();
    }
    const { pathname, search } = new URL(request.url!, "http://127.0.0.1");
    const backend = spawn("git", ["http-backend"], {
      env: {
        PATH: process.env.PATH,
        GIT_PROJECT_ROOT: dir,
        GIT_HTTP_EXPORT_ALL: "1",
        PATH_INFO: pathname.replace("/shop.git", ""),
        QUERY_STRING: search.slice(1),
        REQUEST_METHOD: request.method,
        REMOTE_USER: "bot",
        CONTENT_TYPE: request.headers["content-type"],
        HTTP_CONTENT_ENCODING: request.headers["content-encoding"],
        GIT_PROTOCOL: request.headers["git-protocol"] as string,
      },
    });
    backend.stdin.on("error", () => undefined).end(body);
    void backend.stdout.toArray().then((chunks) => {
      const answer = Buffer.concat(chunks);
      const end = answer.indexOf("\r\n\r\n");
      const type = /Content-Type: (.*)/.exec(answer.toString("latin1", 0, end))?.[1] ?? "text/plain";
      response.writeHead(200, { "content-type": type }).end(answer.subarray(end + 4));
    });
  });
  const credentials = async () => (password ? { username: "bot", password } : undefined);
  return {
    ...server,
    remote: { id: "shop", url: server.url, credentials },
    fetches: () => server.requests.filter(({ url }) => url.includes("service=git-upload-pack")).length,
  };
}
