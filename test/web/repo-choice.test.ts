import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { repoTest } from "../../src/protocol/globs.js";
import { choiceOf, storedOf, testOf, withEntry, withOwner } from "../../web/src/pages/skills/repo-choice.js";

const slugs = ["Shop/api", "Shop/web", "tools/api", "tools/cli"];

test("a tick changes its repository or its owner's, and no other, also as the hub reads it", () => {
  const entries = fc.subarray(["*", "shop/*", "*/api", "tools/c*", "shop/web", "tools/api"]);
  const target = fc.constantFrom(...slugs, "Shop", "tools");
  const property = fc.property(
    entries,
    entries,
    target,
    fc.boolean(),
    (repos, excludeRepos, ticked, isOn) => {
      const before = { repos, excludeRepos };
      const meant = slugs.filter((slug) => slug.startsWith(ticked));
      const after = ticked.includes("/")
        ? withEntry(before, ticked, isOn)
        : withOwner(before, ticked, meant, isOn);
      const expected = slugs.filter((slug) => (meant.includes(slug) ? isOn : testOf(before)(slug)));
      expect(slugs.filter(testOf(after))).toEqual(expected);
      if (after.repos.length > 0) expect(slugs.filter(repoTest(storedOf(after)))).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 9, numRuns: 500 });
});

test("choosing none is refused, since the hub would read it as all", () => {
  expect(storedOf(choiceOf())).toEqual({ repos: [], excludeRepos: [] });
  const none = withEntry({ repos: ["shop/api"], excludeRepos: [] }, "Shop/api", false);
  expect(() => storedOf(none)).toThrow("Choose at least one repository");
});
