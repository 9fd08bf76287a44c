import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { SdmError } from "../support/errors.js";
import { runFromShell } from "../support/process/shell.js";
import { unlessAborted } from "../support/waiting.js";
import { type GitSetting, userEnvironment, withSettings } from "./environment.js";
import { withoutCredentials } from "./names.js";
import { complaintOf, gitFailure, type GitResult, isDiskFull, tryGit } from "./run-git.js";
import type { Remote } from "./types.js";

export interface RemoteCall {
  gitDir?: string;
  settings?: readonly GitSetting[];
  signal?: AbortSignal;
  /** Default: long enough to transfer a large repository. */
  timeoutMs?: number;
}

const TRANSFER_TIMEOUT_MS = 20 * 60_000;

const TRANSPORT_SETTINGS: GitSetting[] = [
  // Only version 2 serves a commit that is on no branch.
  ["protocol.version", "2"],
  ["http.lowSpeedLimit", "1"],
  ["http.lowSpeedTime", "60"],
];

/** The folder of a remote that is on this host. */
export function localPathOf({ url }: Pick<Remote, "url">): string | undefined {
  if (url.startsWith("file:///")) return fileURLToPath(url);
  return isAbsolute(url) ? url : undefined;
}

/** Runs a git command that talks to the remote. `args` must name it by its URL, after `--`. */
export async function callRemote(remote: Remote, args: string[], call: RemoteCall): Promise<GitResult> {
  checkUrl(remote.url);
  const { timeoutMs = TRANSFER_TIMEOUT_MS } = call;
  call.signal?.throwIfAborted();
  const stop = new AbortController();
  const onAbort = () => stop.abort(call.signal?.reason);
  call.signal?.addEventListener("abort", onAbort);
  const timer = setTimeout(() => {
    const url = withoutCredentials(remote.url);
    stop.abort(new SdmError("unavailable", `Cannot reach ${url}: git took over ${timeoutMs / 1000} s.`));
  }, timeoutMs);
  try {
    const credentials = await unlessAborted(credentialSettings(remote), stop.signal);
    const settings = [...TRANSPORT_SETTINGS, ...(call.settings ?? []), ...credentials];
    const env = withSettings(userEnvironment(), settings);
    // Otherwise the user's ssh or credential helper runs, and may leave something in the background.
    const run = localPathOf(remote) !== undefined || credentials.length > 0 ? runFromShell : undefined;
    return await tryGit(args, { gitDir: call.gitDir, env, signal: stop.signal, run });
  } finally {
    clearTimeout(timer);
    call.signal?.removeEventListener("abort", onAbort);
  }
}

function checkUrl(url: string): void {
  const refuse = (reason: string) =>
    new SdmError(
      "invalid",
      `Cannot use the repository ${JSON.stringify(withoutCredentials(url))}: ${reason}`,
    );
  const isUrl = /^(https?|ssh|git|file):\/\/(?!-)/.test(url) || /^\w[\w.@-]*:(?!:|\/\/)/.test(url);
  if (/[\0\r\n]/.test(url) || !(isUrl || isAbsolute(url))) {
    throw refuse("give an https, http, ssh or git URL, or an absolute path.");
  }
  if (/^https?:\/\/[^/]*:[^/]*@/.test(url)) {
    throw refuse("its URL holds a password. Keep that in a git credential helper.");
  }
}

async function credentialSettings(remote: Remote): Promise<GitSetting[]> {
  const credentials = /^https?:/.test(remote.url) ? await remote.credentials?.() : undefined;
  if (!credentials) return [];
  const basic = Buffer.from(`${credentials.username}:${credentials.password}`).toString("base64");
  // Tied to the URL, so that an `insteadOf` rule cannot send them elsewhere. An empty value clears a list.
  return [
    [`http.${remote.url}.extraHeader`, ""],
    [`http.${remote.url}.extraHeader`, `Authorization: Basic ${basic}`],
    [`http.${remote.url}.followRedirects`, "false"],
    ["credential.helper", ""],
  ];
}

const ACCESS_REFUSED =
  /Authentication failed|could not read (Username|Password)|returned error: 40[134]|Permission denied|Permission to .* denied|repository .*not found|Host key verification failed/i;

/** Explains a failed call. `action` reads like "fetch from". */
export function remoteFailure(action: string, remote: Remote, result: GitResult): SdmError {
  const what = `Cannot ${action} ${withoutCredentials(remote.url)}`;
  if (isDiskFull(result)) return gitFailure(what, result);
  const said = `Git said: ${complaintOf(result) || `exit code ${result.code}`}`;
  if (ACCESS_REFUSED.test(result.stderr)) {
    return new SdmError("forbidden", `${what}: check that it exists and the credentials allow it. ${said}`);
  }
  const advice = /returned error: 30\d/.test(result.stderr)
    ? "it has moved, and credentials do not follow a redirect. Use its new address"
    : "check the address, and that it is up";
  return new SdmError("unavailable", `${what}: ${advice}. ${said}`);
}
