import { callRemote, localPathOf, remoteFailure } from "./remote.js";
import type { Remote, RemoteRefs } from "./types.js";

const TIMEOUT_MS = 60_000;

/** A line of `ls-remote`, or of the advertisement that it is made from. */
const REF_LINE = /([0-9a-f]{40})[\t ](refs\/(?:heads|tags)\/[^\0\n^]+)/g;
const HEAD_BRANCH = /^ref: refs\/heads\/(.+)\tHEAD$| symref=HEAD:refs\/heads\/([^ \n]+)/m;

/** Asks a remote for its branches and tags. `head` is undefined when HEAD is detached or has no commit. */
export async function listRefs(remote: Remote, options: { signal?: AbortSignal } = {}): Promise<RemoteRefs> {
  const path = localPathOf(remote);
  // For a folder, ls-remote would start a shell to start this very command: three processes for one.
  const args = path
    ? ["upload-pack", "--advertise-refs", "--", path]
    : ["ls-remote", "--symref", "--", remote.url, "HEAD", "refs/heads/*", "refs/tags/*"];
  const result = await callRemote(remote, args, { signal: options.signal, timeoutMs: TIMEOUT_MS });
  if (result.code !== 0) throw remoteFailure("read", remote, result);

  const refs = new Map<string, string>();
  // A tag's commit comes after it, as `name^{}`, and so replaces it.
  for (const [, id = "", name = ""] of result.stdout.matchAll(REF_LINE)) refs.set(name, id);
  const head = HEAD_BRANCH.exec(result.stdout);
  return { head: head?.[1] ?? head?.[2], refs };
}
