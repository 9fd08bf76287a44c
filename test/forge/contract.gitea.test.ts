import { randomUUID } from "node:crypto";
import { expect } from "@jest/globals";
import { giteaForge } from "../../src/forge/gitea/gitea-forge.js";
import { eventually } from "../helpers/eventually.js";
import { testGitea } from "../helpers/gitea.js";
import { forgeContract } from "./contract.js";

const { url, token, call, createOrg } = testGitea();
const pathOf = ({ owner, name }) => `/repos/${owner}/${name}`;

forgeContract(async () => ({
  url,
  credentials: { token },
  create: giteaForge,
  newOwner: createOrg,
  async commit(repo, branch) {
    const body = { content: btoa("text"), ...(branch !== "main" && { branch: "main" }), new_branch: branch };
    const { commit } = await call("POST", `${pathOf(repo)}/contents/${randomUUID()}`, body);
    await eventually(async () => expect((await call("GET", pathOf(repo))).empty).toBe(false));
    return commit.sha;
  },
  tag: (repo, name) => call("POST", `${pathOf(repo)}/tags`, { tag_name: name, target: "main" }),
  archive: (repo) => call("PATCH", pathOf(repo), { archived: true }),
  hooks: async (owner) => (await call("GET", `/orgs/${owner}/hooks`)).map(({ config }) => config.url),
  comments: async (repo, number) =>
    (await call("GET", `${pathOf(repo)}/issues/${number}/comments`)).map(({ body }) => body),
}));
