import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { Header } from "tar";
import { pack } from "../../../src/machine/outputs/archive/pack.js";
import { selectPaths } from "../../../src/machine/outputs/archive/select.js";
import { unpack } from "../../../src/machine/outputs/archive/unpack.js";
import { tempDir } from "../../helpers/temp-dir.js";

function folder(script = "") {
  const dir = tempDir();
  if (script) execFileSync("sh", ["-ec", script], { cwd: dir });
  return dir;
}

/** Each path with its mode, and its contents or target. */
function tree(dir: string, prefix = "") {
  const found = {};
  for (const name of fs.readdirSync(join(dir, prefix))) {
    const file = join(dir, prefix, name);
    const stats = fs.lstatSync(file);
    const mode = (stats.mode & 0o7777).toString(8);
    if (stats.isSymbolicLink()) found[prefix + name] = `-> ${fs.readlinkSync(file)}`;
    else if (stats.isFile()) found[prefix + name] = `${mode} ${fs.readFileSync(file, "latin1")}`;
    else Object.assign(found, { [prefix + name]: mode }, tree(dir, `${prefix}${name}/`));
  }
  return found;
}

/** An archive that `pack` would never make. */
function handMade(...entries: { path: string; type?: string; linkpath?: string; mode?: number }[]) {
  const blocks = entries.flatMap((entry) => {
    const { type = "File" } = entry;
    const block = Buffer.alloc(512);
    new Header({ mode: 0o644, ...entry, type: type as "File", size: type === "File" ? 3 : 0 }).encode(block);
    return type === "File" ? [block, Buffer.from("new".padEnd(512, "\0"))] : [block];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

const into = (dir: string, archive: Buffer, options = {}) => unpack(Readable.from([archive]), dir, options);

describe("a round trip", () => {
  const long = "n".repeat(200);
  const source = () =>
    folder(`
      mkdir -p .git d/empty d/.git "d/${long}"; echo x > .git/config; echo nested > d/.git/HEAD
      echo run > d/run; chmod 755 d/run; echo own > d/own; chmod 400 d/own; chmod 750 d/empty; : > d/none
      echo a > "d/${long}/${long}"; echo b > 'd/ä @\\ b'; ln d/run d/same; touch -t 202001020304 d/run
      ln -s run d/near; ln -s /usr/bin/python3 d/far; ln -s "${long}/${long}" d/long; ln -s .. d/up`);

  test("keeps modes, times, links, empty folders and odd names, and leaves out .git", async () => {
    const [from, to] = [source(), folder()];
    await into(to, await buffer(pack(from, ["."])));
    fs.rmSync(join(from, ".git"), { recursive: true });
    expect(tree(to)).toEqual(tree(from));
    expect(fs.statSync(join(to, "d/same")).ino).toBe(fs.statSync(join(to, "d/run")).ino);
    expect(fs.statSync(join(to, "d/run")).mtime.getFullYear()).toBe(2020);
  });

  test("works with the system's tar in both directions, across gzip members", async () => {
    const [from, byTar, byUs] = [source(), folder(), folder()];
    fs.writeFileSync(join(from, "d/big"), Buffer.concat([randomBytes(1_200_000), Buffer.alloc(2_000_000)]));
    const input = await buffer(pack(from, ["d"]));
    expect(input.length).toBeLessThan(1_400_000);
    execFileSync("tar", ["-xzpf", "-"], { cwd: byTar, input });
    await into(byUs, execFileSync("tar", ["-czf", "-", "d"], { cwd: byTar, maxBuffer: 1e7 }));
    expect(tree(join(byUs, "d"))).toEqual(tree(join(from, "d")));
  });

  test("selects by folder or glob, also in node_modules, but never through a link", async () => {
    const outside = folder("mkdir in; echo s > in/a.js");
    const dir = folder(
      `mkdir -p node_modules/x out; touch node_modules/x/a.js out/a.js out/a.map; mkfifo out/pipe`,
    );
    fs.symlinkSync(outside, join(dir, "link"));
    expect(await selectPaths(dir, { globPattern: "**/*.js" })).toEqual(["node_modules/x/a.js", "out/a.js"]);
    expect(await selectPaths(dir, { globPattern: ["out/a.*", "!**/*.map"] })).toEqual(["out/a.js"]);
    expect(await selectPaths(dir, { directory: "./out/" })).toEqual(["out"]);
    expect(await selectPaths(dir, { directory: "link/in" })).toEqual([]);
    expect(await selectPaths(dir, { globPattern: "link/in/*" })).toEqual([]);
    const to = folder();
    await into(to, await buffer(pack(dir, ["out", "link/in"])));
    expect(Object.keys(tree(to))).toEqual(["out", "out/a.js", "out/a.map"]);
  });
});

describe("unpacking", () => {
  /** A working copy that holds links to a folder beside it and to its own .git. */
  function workingCopy() {
    const parent = tempDir();
    const dir = join(parent, "work");
    for (const path of ["work/.git", "outside"]) {
      fs.mkdirSync(join(parent, path), { recursive: true });
      fs.writeFileSync(join(parent, path, "a"), "old");
    }
    fs.symlinkSync("../outside", join(dir, "out"));
    fs.symlinkSync(".git", join(dir, "git"));
    fs.linkSync(join(parent, "outside/a"), join(dir, "hard"));
    const guarded = () => [fs.readdirSync(parent), tree(join(parent, "outside")), tree(join(dir, ".git"))];
    return { dir, guarded };
  }

  test.each([
    [{ path: "../outside/a" }],
    [{ path: "x/../../outside/a" }],
    [{ path: ".git/a" }],
    [{ path: "./.GIT/a" }],
    [{ path: ".g\u200cit/a" }],
    [{ path: ".git", type: "SymbolicLink", linkpath: "out" }],
    [{ path: "x", type: "Link", linkpath: "../outside/a" }],
    [{ path: "x", type: "Link", linkpath: "out/a" }],
    [{ path: "x", type: "Link", linkpath: "git/a" }],
    [{ path: "x", type: "FIFO" }],
  ])("refuses %j, and takes back what it had added", async (entry) => {
    const { dir, guarded } = workingCopy();
    const before = [guarded(), tree(dir)];
    await expect(into(dir, handMade({ path: "new/file" }, entry))).rejects.toThrow(/The archive's entry/);
    expect([guarded(), tree(dir)]).toEqual(before);
  });

  test("refuses an absolute path", async () => {
    const outside = folder();
    await expect(into(folder(), handMade({ path: join(outside, "a") }))).rejects.toThrow(/leads outside/);
    expect(tree(outside)).toEqual({});
  });

  test("replaces a link that is in the way, and drops setuid", async () => {
    const { dir, guarded } = workingCopy();
    const before = guarded();
    await into(dir, handMade({ path: "out/a" }, { path: "git/a" }, { path: "hard", mode: 0o4755 }));
    expect(tree(dir)).toMatchObject({ "out/a": "644 new", "git/a": "644 new", hard: "755 new" });
    expect(guarded()).toEqual(before);
  });

  test("no sequence of archives changes anything outside the working copy or in .git", async () => {
    const names = fc.array(fc.constantFrom("a", "b", "out", "git", "hard"), { minLength: 1, maxLength: 3 });
    const path = names.map((parts) => parts.join("/"));
    const linkpath = fc.oneof(
      path,
      fc.constantFrom(".", "..", "../outside", "../outside/a", ".git", "../.git"),
    );
    const entry = fc.oneof(
      fc.record({ path, type: fc.constantFrom("File", "Directory"), mode: fc.constant(0o777) }),
      fc.record({ path, type: fc.constantFrom("SymbolicLink", "SymbolicLink", "Link"), linkpath }),
    );
    const archives = fc.array(fc.tuple(fc.array(entry, { maxLength: 8 }), fc.boolean()), { maxLength: 3 });
    const property = fc.asyncProperty(archives, async (all) => {
      const { dir, guarded } = workingCopy();
      const before = guarded();
      for (const [entries, keepExisting] of all) {
        await into(dir, handMade(...entries), { keepExisting }).catch((error) =>
          expect(error.message).toMatch(/The archive's entry/),
        );
      }
      expect(guarded()).toEqual(before);
    });
    await fc.assert(property, { seed: 4, numRuns: 80 });
  });

  test("can keep what is there", async () => {
    const dir = folder("echo mine > a; chmod 644 a");
    await into(dir, handMade({ path: "a" }, { path: "b" }), { keepExisting: true });
    expect(tree(dir)).toEqual({ a: "644 mine\n", b: "644 new" });
  });

  test("notices an archive that is cut, even between gzip members, or is none", async () => {
    const members = await Readable.from(pack(folder("head -c 1500000 /dev/zero > a"), ["a"])).toArray();
    const whole = Buffer.concat(members);
    for (const archive of [
      members[0],
      whole.subarray(0, -4),
      Buffer.from("text"),
      gzipSync("x".repeat(999)),
    ]) {
      const dir = folder();
      await expect(into(dir, archive)).rejects.toThrow(/damaged/);
      expect(tree(dir)).toEqual({});
    }
  });

  test.each([
    [{ bytes: 2048, entries: 9 }, /more than 2 KiB/],
    [{ bytes: 1e6, entries: 2 }, /more than 2 files/],
  ])("stops at %j, as packing does", async (bounds, message) => {
    const from = folder("touch a b; head -c 3000 /dev/zero > c");
    await expect(into(folder(), await buffer(pack(from, ["."])), { bounds })).rejects.toThrow(message);
    await expect(buffer(pack(from, ["."], bounds))).rejects.toThrow(message);
  });

  test("stops at padding without end", async () => {
    const padded = Buffer.concat([handMade(), gzipSync(Buffer.alloc(1e6))]);
    await expect(into(folder(), padded, { bounds: { bytes: 1, entries: 1 } })).rejects.toThrow(/too far/);
  });
});
