import { describe, expect, test } from "@jest/globals";
import { forgesFromEnvironment } from "../../src/forge/forges.js";

const shop = { owner: "acme", name: "shop" };

describe("forgesFromEnvironment", () => {
  test("with no settings, both forges exist and neither has an API", () => {
    const [github, gitea] = forgesFromEnvironment({ SDM_GITHUB_URL: "", GITHUB_TOKEN: " " });
    expect(github).toMatchObject({ kind: "github", url: "https://github.com", api: undefined });
    expect(gitea).toMatchObject({ kind: "gitea", url: undefined, apiUrl: undefined, api: undefined });
    expect([gitea.cloneUrl(shop), gitea.webUrl(shop)]).toEqual([undefined, undefined]);
  });

  test("a Gitea token is of no use without an address", () => {
    expect(forgesFromEnvironment({ GITEA_TOKEN: "abc" })[1].api).toBeUndefined();
  });

  test.each([
    ["https://api.github.com/", "github_com", "https://api.github.com", "https://github.com"],
    ["https://GitHub.com", "github_com", "https://api.github.com", "https://github.com"],
    ["https://git.example.com/api/v3/", "ghe", "https://git.example.com/api/v3", "https://git.example.com"],
    ["http://127.0.0.1:81/base\r\n", "ghe", "http://127.0.0.1:81/base", "http://127.0.0.1:81/base"],
  ])("GitHub at %j", (SDM_GITHUB_URL, providerType, apiUrl, url) => {
    const [github] = forgesFromEnvironment({ SDM_GITHUB_URL });
    expect(github).toMatchObject({ providerType, apiUrl, url });
    expect(github.cloneUrl(shop)).toBe(`${url}/acme/shop.git`);
  });

  test.each(["", "/", "/api/v1", "/api/v1/"])("Gitea under a sub-path, ending in %j", (end) => {
    const [, gitea] = forgesFromEnvironment({ SDM_GITEA_URL: `https://example.com/git${end}` });
    expect(gitea.apiUrl).toBe("https://example.com/git/api/v1");
    expect(gitea.cloneUrl(shop)).toBe("https://example.com/git/acme/shop.git");
  });

  test("pages follow each forge's layout", () => {
    const [github, gitea] = forgesFromEnvironment({ SDM_GITEA_URL: "https://example.com" });
    expect(github.webUrl(shop)).toBe("https://github.com/acme/shop");
    expect(github.webUrl(shop, { commit: "abc" })).toBe("https://github.com/acme/shop/commit/abc");
    expect(github.webUrl(shop, { issue: 3 })).toBe("https://github.com/acme/shop/issues/3");
    expect(github.webUrl(shop, { pullRequest: 4 })).toBe("https://github.com/acme/shop/pull/4");
    expect(gitea.webUrl(shop, { pullRequest: 4 })).toBe("https://example.com/acme/shop/pulls/4");
  });

  test.each([
    ["SDM_GITHUB_URL", "hunter2"],
    ["SDM_GITHUB_URL", "ssh://hunter2.example.com"],
    ["SDM_GITEA_URL", "hunter2:3000"],
    ["SDM_GITEA_URL", "https://me:hunter2@example.com"],
    ["SDM_GITEA_URL", "https://example.com/?token=hunter2"],
    ["GITHUB_TOKEN", "hunter2\nmore"],
    ["GITEA_TOKEN", "“hunter2”"],
  ])("%s=%j is refused by name, without its value", (variable, value) => {
    const read = () => forgesFromEnvironment({ [variable]: value });
    expect(read).toThrow(
      expect.objectContaining({ code: "config", message: expect.stringContaining(variable) }),
    );
    expect(read).not.toThrow("hunter2");
  });
});
