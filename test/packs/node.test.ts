import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import semver from "semver";
import { bumpDependencyTo, nodeGenerator, nodeTagger, packageManagerOf } from "../../src/packs/node/index.js";
import { bumpRange } from "../../src/packs/node/range.js";
import { filesOf, fromWindows, json, projectOf } from "./kit.js";

describe("a range", () => {
  test.each([
    ["^1.0.0", "^2.3.4"],
    ["~1.2", "~2.3"],
    ["1.x", "2.x"],
    [">= 1.0.0", ">= 2.3.4"],
    ["2.3.4-beta.1", "2.3.4"],
    ["^0.9 || ^1", "^0.9 || ^1 || ^2"],
    [">=1 <2", undefined],
    ...["^3.0.0", "^1 || ^2", "*", "", "latest", "workspace:^1.0.0", "file:../pad", "acme/pad#v1"].map(
      (same) => [same, same],
    ),
  ])("%j moves to 2.3.4 as %j", (range, bumped) => expect(bumpRange(range, "2.3.4")).toBe(bumped));

  test("admits the version afterwards, goes down only when asked, and is then left alone", () => {
    const version = fc.tuple(fc.nat(3), fc.nat(3), fc.nat(3)).map((parts) => parts.join("."));
    const range = fc
      .tuple(fc.constantFrom("", "^", "~", ">=", "=", "v"), version, fc.constantFrom(1, 3, 5))
      .map(([operator, from, length]) => operator + from.slice(0, length));
    const property = fc.property(range, version, fc.boolean(), (from, to, down) => {
      const bumped = bumpRange(from, to, down);
      if (!down && semver.gt(semver.minVersion(from), to)) expect(bumped).toBe(from);
      else expect(semver.satisfies(to, bumped)).toBe(true);
      expect(bumpRange(bumped, to, down)).toBe(bumped);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("a bump with no lockfile, which runs no program", () => {
  const bump = (project) => bumpDependencyTo({ package: "pad", version: "2.0.0" })(project, {});

  test("changes each section and workspace, and no other byte", async () => {
    const at = (version) => ({
      "package.json": fromWindows(
        json({
          workspaces: ["./apps/*/", "!apps/old"],
          dependencies: { pad: `^${version}`, padding: "1.0.0" },
          overrides: { pad: `^${version}` },
        }),
      ),
      "apps/a/package.json": `{"devDependencies":{"pad":"~${version}"},\t"peerDependencies":{"pad":">=${version}"}}`,
      "apps/newer/package.json": json({ dependencies: { pad: "^3.0.0" } }),
      "apps/old/package.json": json({ dependencies: { pad: "1.0.0" } }),
      "test/fixture/package.json": "{ broken",
    });
    const project = projectOf(at("1.0.0"));
    await bump(project);
    expect(await filesOf(project)).toEqual(at("2.0.0"));
  });

  test("follows pnpm's workspaces and catalog", async () => {
    const at = (version) => ({
      "package.json": json({ dependencies: { pad: "catalog:" } }),
      "pnpm-workspace.yaml": `packages: [libs/**]\ncatalog:\n  pad: ^${version} # shared\n`,
      "libs/deep/b/package.json": json({ optionalDependencies: { pad: version } }),
    });
    const project = projectOf(at("1.0.0"));
    await bump(project);
    expect(await filesOf(project)).toEqual(at("2.0.0"));
  });

  test("names what it cannot do", async () => {
    await expect(bump(projectOf({ "package.json": "{ broken" }))).rejects.toThrow("Cannot read package.json");
    const capped = projectOf({ "package.json": json({ dependencies: { pad: ">=1 <2" } }) });
    await expect(bump(capped)).rejects.toThrow('holds pad to ">=1 <2"');
    expect(() => bumpDependencyTo({ package: "pad", version: "^2" })).toThrow("one version");
  });
});

test("the package manager is told by packageManager, and then by the lockfile", async () => {
  const kindOf = async (packageManager, files) =>
    (await packageManagerOf(projectOf({ "package.json": json({ packageManager }), ...files }))).kind;
  const both = { "package-lock.json": "{}", "yarn.lock": "# yarn lockfile v1" };
  expect(await kindOf(undefined, {})).toBe("npm");
  expect(await kindOf(undefined, { "pnpm-lock.yaml": "" })).toBe("pnpm");
  expect(await kindOf(undefined, { "yarn.lock": fromWindows("__metadata:\n  version: 8\n") })).toBe(
    "yarn-berry",
  );
  expect(await kindOf("yarn@1.22.22+sha512.abc", both)).toBe("yarn-classic");
  expect(await kindOf("yarn@4.0.0", {})).toBe("yarn-berry");
  await expect(kindOf(undefined, both)).rejects.toThrow("package-lock.json and yarn.lock");
  await expect(kindOf(undefined, { "bun.lock": "" })).rejects.toThrow("uses bun");
});

test("the generator names the package and its lockfile, and the tagger knows it", async () => {
  const seed = { name: "seed", version: "9.0.0" };
  const devDependencies = { typescript: "5" };
  const project = projectOf(
    {
      "package.json": json({ ...seed, description: "A seed", repository: "acme/seed", devDependencies }),
      "package-lock.json": json({ ...seed, packages: { "": seed } }),
    },
    "Cart",
  );
  const parameters = { version: "0.1.0", "target.description": "Carts" };
  await nodeGenerator({ startingPoint: ".", scope: "acme" }).transform(project, { parameters });
  const own = { name: "@acme/cart", version: "0.1.0" };
  expect(await filesOf(project)).toEqual({
    "package.json": json({ ...own, description: "Carts", devDependencies }),
    "package-lock.json": json({ ...own, packages: { "": own } }),
  });
  expect(await nodeTagger(project)).toEqual({ tags: ["nodejs", "npm", "typescript"] });
});
