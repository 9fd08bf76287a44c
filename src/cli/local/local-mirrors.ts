import { borrowingFrom, writeGitDir } from "../../git/git-dir.js";
import { openMirrors } from "../../git/mirrors.js";
import { git } from "../../git/run-git.js";
import type { Mirrors } from "../../git/types.js";
import type { LocalPush } from "./local-push.js";

/**
 * Gives the way to open a mirror that reads the local repository's objects in place, so that a long history
 * is not copied for each command. Unless goals may push, the mirror is also their `origin`: a script's own
 * `git push` then ends in a folder that is thrown away.
 */
export async function localMirrors(push: LocalPush, canPush = false): Promise<(dir: string) => Mirrors> {
  const files = { ...borrowingFrom(push.repository.gitDir), "packed-refs": await packedRefsOf(push) };
  return (root) => {
    const mirrors = openMirrors(root);
    const { dir } = mirrors.of({ id: "local", url: "" });
    writeGitDir(dir, files);
    return { ...mirrors, of: ({ url }) => mirrors.of({ id: "local", url: canPush ? url : dir }) };
  };
}

/** The refs that the forge would have after this push. */
async function packedRefsOf({ repository: { gitDir }, event }: LocalPush): Promise<string> {
  const folders = ["refs/heads", "refs/remotes/origin", "refs/tags"];
  const listing = await git(["for-each-ref", "--format=%(objectname) %(refname)", ...folders], { gitDir });
  const refs = new Map<string, string>();
  for (const [, id = "", name = ""] of listing.matchAll(/^(\w+) (.+)$/gm)) {
    refs.set(name.replace(/^refs\/remotes\/origin\//, "refs/heads/"), id);
  }
  refs.delete("refs/heads/HEAD");
  refs.set(`refs/${event.refType === "tag" ? "tags" : "heads"}/${event.name}`, event.after);
  return [...refs].map(([name, id]) => `${id} ${name}\n`).join("");
}
