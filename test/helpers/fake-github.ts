import { execFile } from "node:child_process";
import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import { gitHubModel } from "./github-model.js";
import { loopbackServer } from "./loopback-server.js";

export interface RecordedStatus {
  owner: string;
  repo: string;
  sha: string;
  state: string;
  context: string;
  description: string;
  target_url?: string;
}

/** An answer to give in place of the real one. `hang` never answers, and `drop` cuts the connection. */
export type Failure =
  { status: number; headers?: Record<string, string>; message?: string } | "hang" | "drop";

const STATUS_PATH = /^\/repos\/([^/]+)\/([^/]+)\/statuses\/([^/]+)$/;
const GIT_PATH = /^\/([^/]+\/[^/]+)\.git(\/.*)$/;

function reply(response: ServerResponse, status: number, body?: object, headers = {}) {
  response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
}

/** Runs git's own CGI program for one request. */
function serveGit(
  dir: string,
  path: string,
  request: IncomingMessage,
  body: Buffer,
  response: ServerResponse,
) {
  const env = {
    PATH: process.env.PATH,
    GIT_HTTP_EXPORT_ALL: "1",
    GIT_PROTOCOL: request.headers["git-protocol"] as string | undefined,
    PATH_TRANSLATED: dir + path,
    QUERY_STRING: request.url?.split("?")[1] ?? "",
    REQUEST_METHOD: request.method,
    CONTENT_TYPE: request.headers["content-type"],
    HTTP_CONTENT_ENCODING: request.headers["content-encoding"],
    REMOTE_USER: "x-access-token",
  };
  const child = execFile(
    "git",
    ["http-backend"],
    { env, encoding: "buffer", maxBuffer: Infinity },
    (_, output) => {
      const end = output.indexOf("\r\n\r\n");
      if (end < 0) return void response.writeHead(500).end();
      const lines = output.subarray(0, end).toString().split("\r\n");
      const { Status = "200", ...headers } = Object.fromEntries(lines.map((line) => line.split(": ")));
      response.writeHead(parseInt(Status), headers).end(output.subarray(end + 4));
    },
  );
  child.stdin?.on("error", () => {}).end(body);
}

/**
 * A stand-in for GitHub's API and its git hosting. Both demand the token, or one of the app's.
 * `repos` maps `owner/name` to a local repository, and can be changed later.
 */
export async function fakeGitHub(options: { repos?: Record<string, string>; token?: string } = {}) {
  const { repos = {}, token = "fake-github-token" } = options;
  const statuses: RecordedStatus[] = [];
  /** Every API request, also the refused ones. */
  const requests: { method: string; path: string; headers: IncomingHttpHeaders; body: string }[] = [];
  const failures: Failure[] = [];
  const { answer, reaches, ...model } = gitHubModel(token);

  function git([, slug, path]: string[], request: IncomingMessage, body: Buffer, response: ServerResponse) {
    const [scheme, credentials = ""] = request.headers.authorization?.split(" ") ?? [];
    if (
      scheme?.toLowerCase() !== "basic" ||
      !reaches(atob(credentials).replace("x-access-token:", ""), slug)
    ) {
      return void response.writeHead(401, { "www-authenticate": 'Basic realm="GitHub"' }).end();
    }
    if (!repos[slug]) return void response.writeHead(404).end();
    serveGit(repos[slug], path, request, body, response);
  }

  function api(path: string, request: IncomingMessage, body: string, response: ServerResponse) {
    requests.push({ method: request.method!, path, headers: request.headers, body });
    const failure = failures.shift();
    if (failure === "hang") return;
    if (failure === "drop") return void response.destroy();
    if (failure) return reply(response, failure.status, { message: failure.message }, failure.headers);
    const given = request.headers.authorization?.split(" ")[1] ?? "";

    // Statuses are taken for any repository, so that most tests need not make one.
    const match = STATUS_PATH.exec(path);
    if (!match || !reaches(given, `${match[1]}/${match[2]}`)) {
      const answered = answer(request.method!, new URL(request.url!, server.url), given, body);
      return reply(response, answered.status, answered.body, answered.headers);
    }
    const [owner, repo, sha] = match.slice(1).map(decodeURIComponent);
    const status: RecordedStatus = { owner, repo, sha, ...JSON.parse(body) };
    if (status.description?.length > 140 || /[\uD800-\uDFFF]/.test(status.description)) {
      return reply(response, 422, { message: "Validation Failed", errors: [{ field: "description" }] });
    }
    statuses.push(status);
    reply(response, 201, { id: statuses.length, state: status.state });
  }

  const server = await loopbackServer((request, body, response) => {
    const path = request.url!.split("?")[0];
    const gitPath = GIT_PATH.exec(path);
    if (gitPath) git(gitPath, request, body, response);
    else api(path, request, body.toString(), response);
  });

  return {
    ...server,
    ...model,
    token,
    /** What points a hub here. */
    env: { SDM_GITHUB_URL: server.url, GITHUB_TOKEN: token },
    repos,
    statuses,
    requests,
    /** Answers the next `times` API requests with this failure. */
    failNext(failure: Failure, times = 1) {
      failures.push(...Array<Failure>(times).fill(failure));
    },
    /** Forgets the failures that are still to come. */
    recover() {
      failures.length = 0;
    },
  };
}
