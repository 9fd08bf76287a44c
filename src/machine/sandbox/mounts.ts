import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { unlessFailing } from "../../support/local-notices.js";
import { SYSTEM_FOLDERS } from "./host-paths.js";

/** What a sandbox has of the host, each at its usual path. Paths that do not exist are passed over. */
interface View {
  /** Hidden, with all that is in them but `readable` and `writable`. */
  sealed: readonly string[];
  /** Hidden, apart from the tools in them. */
  hidden: readonly string[];
  tools: readonly string[];
  readable: readonly string[];
  writable: readonly string[];
}

type Access = "hidden" | "readable" | "writable";

type Mount = { path: string; kind: Access } | { path: string; kind: "link"; target: string };

const isWithin = (path: string, folder: string): boolean =>
  path === folder || folder === "/" || path.startsWith(`${folder}/`);

const realOf = (path: string): string | undefined => unlessFailing(() => realpathSync.native(path));

/** Bubblewrap's arguments for a view. The deepest mount above a path decides what is seen there. */
export function mountArguments(view: View): string[] {
  const system = SYSTEM_FOLDERS.flatMap((path) => realOf(path) ?? []);
  // A machine may well be started in / or /usr, which no program can do without.
  const hideable = (paths: readonly string[]): string[] =>
    paths.flatMap((path) => realOf(path) ?? []).filter((path) => path !== "/" && !system.includes(path));
  const [sealed, hidden] = [hideable(view.sealed), hideable(view.hidden)];
  const isSealed = (path: string): boolean =>
    [...sealed, ...view.writable].some((folder) => isWithin(resolve(path), folder));
  // Also by the path as it is given: in a working copy, `node_modules` may be a link to anywhere.
  const tools = view.tools.filter((path) => {
    const real = realOf(path) ?? "/";
    return !["/", "/tmp", ...hidden].includes(real) && !isSealed(real) && !isSealed(path);
  });

  const shown = (paths: readonly string[], kind: Access): Mount[] =>
    paths.flatMap((given): Mount[] => {
      const [path, real] = [resolve(given), realOf(given)];
      if (real === undefined) return [];
      return [
        { path: real, kind },
        ...(real === path ? [] : [{ path, kind: "link", target: real } as const]),
      ];
    });
  const wanted: Mount[] = [
    ...[...sealed, ...hidden].map((path): Mount => ({ path, kind: "hidden" })),
    ...shown([...SYSTEM_FOLDERS, ...view.readable, ...tools], "readable"),
    ...shown(view.writable, "writable"),
  ];

  const made: Mount[] = [];
  for (const mount of wanted.sort((one, other) => one.path.length - other.path.length)) {
    const there = made.findLast(({ path }) => isWithin(mount.path, path))?.kind ?? "hidden";
    if (mount.kind === "link" ? there === "hidden" : mount.kind !== there) made.push(mount);
  }
  return made.flatMap(argumentsOf);
}

function argumentsOf(mount: Mount): string[] {
  const { path } = mount;
  switch (mount.kind) {
    case "link":
      return ["--symlink", mount.target, path];
    case "readable":
      return ["--ro-bind", path, path];
    case "writable":
      return ["--bind", path, path];
    case "hidden":
      return statSync(path).isDirectory() ? ["--tmpfs", path] : ["--ro-bind", "/dev/null", path];
  }
}
