import type { GitCommit, GitObjects, GitPerson } from "../types.js";

type Objects = Pick<GitObjects, "blob">;

export interface LogRange {
  head: string;
  exclude: string[];
  limit: number;
}

/** Reads through the mirror's resident process, which `git log` would not. */
export async function readCommit(objects: Objects, sha: string): Promise<GitCommit & { tree: string }> {
  const text = decode(await objects.blob(sha));
  const [header = ""] = text.split("\n\n", 1);
  const values = (name: string): string[] =>
    header.split("\n").flatMap((line) => (line.startsWith(`${name} `) ? line.slice(name.length + 1) : []));
  const [committer = ""] = values("committer");
  return {
    sha,
    tree: values("tree")[0] ?? "",
    parents: values("parent"),
    timestamp: timeIn(committer),
    author: personIn(values("author")[0] ?? ""),
    committer: personIn(committer),
    message: text.slice(header.length + 2).trimEnd(),
  };
}

/**
 * The log of a range whose commits form one line, as most pushes' do. For any other it gives undefined,
 * since only a walk of both histories could tell what they share.
 */
export async function straightLog(
  objects: Objects,
  { head, exclude: [end, ...otherEnds], limit }: LogRange,
): Promise<GitCommit[] | undefined> {
  if (otherEnds.length > 0) return undefined;
  const commits: GitCommit[] = [];
  for (let sha: string | undefined = head; sha !== end; sha = commits.at(-1)?.parents[0]) {
    if (sha === undefined || commits.length >= limit) return end === undefined ? commits : undefined;
    // A shallow repository lacks some parents.
    const found = await readCommit(objects, sha).catch(() => undefined);
    if (!found || found.parents.length > 1) return undefined;
    const { tree: _, ...commit } = found;
    commits.push(commit);
  }
  return commits;
}

function decode(bytes: Buffer): string {
  const header = bytes.toString("latin1", 0, bytes.indexOf("\n\n"));
  const [, encoding] = /^encoding (.+)$/m.exec(header) ?? [];
  try {
    return encoding ? new TextDecoder(encoding).decode(bytes) : bytes.toString();
  } catch {
    return bytes.toString();
  }
}

/** A signature is `NAME <EMAIL> SECONDS ZONE`. */
function personIn(signature: string): GitPerson {
  const [, name = "", email = ""] = /^([^<]*)<([^>]*)>/.exec(signature) ?? [];
  return { name: name.trimEnd(), email };
}

function timeIn(signature: string): string {
  const [, seconds = "0", sign = "+", hours = "00", minutes = "00"] =
    /> (\d{1,11}) ([+-])(\d\d)(\d\d)$/.exec(signature) ?? [];
  const offset = Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60;
  const local = new Date((Number(seconds) + offset) * 1000).toISOString();
  return `${local.slice(0, -".000Z".length)}${sign}${hours}:${minutes}`;
}
