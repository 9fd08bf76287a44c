import { randomBytes } from "node:crypto";

export interface GiteaRepo {
  id: number;
  owner: string;
  name: string;
}

export interface GiteaStatus {
  context: string;
  state: string;
  description: string;
  targetUrl: string;
}

/** A client for the Gitea that `npm run test:gitea` starts, signed in as its administrator. */
export function testGitea() {
  const { TEST_GITEA_URL: url, TEST_GITEA_TOKEN: token, TEST_GITEA_USER: user } = process.env;
  if (!url || !token || !user) throw new Error("This test needs Gitea. Run it with `npm run test:gitea`.");

  /** Any call below `/api/v1`. Throws unless the answer is 2xx. */
  async function call(method: string, path: string, body?: object) {
    const response = await fetch(`${url}/api/v1${path}`, {
      method,
      headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
      body: body && JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`Gitea answered ${method} ${path} with ${response.status}: ${text}`);
    return text ? JSON.parse(text) : undefined;
  }

  return {
    url,
    token,
    user,
    /** What points a hub here. */
    env: { SDM_GITEA_URL: url, GITEA_TOKEN: token },
    call,

    /** Its name is new each time, as test files share the server. */
    async createOrg() {
      const name = `acme-${randomBytes(4).toString("hex")}`;
      await call("POST", "/orgs", { username: name });
      return name;
    },

    /** Empty and private, with `main` as its default branch. */
    async createRepo(owner: string, name = "shop"): Promise<GiteaRepo> {
      const { id } = await call("POST", `/orgs/${owner}/repos`, {
        name,
        private: true,
        default_branch: "main",
      });
      return { id, owner, name };
    },

    /** Sends the events of all the organisation's repositories to `hook.url`. */
    async createHook(org: string, hook: { url: string; secret: string; contentType?: "json" | "form" }) {
      await call("POST", `/orgs/${org}/hooks`, {
        type: "gitea",
        active: true,
        events: ["push", "create", "delete", "repository", "issues", "pull_request"],
        config: { url: hook.url, secret: hook.secret, content_type: hook.contentType ?? "json" },
      });
    },

    /** A git remote with the credentials in it. */
    pushUrl: ({ owner, name }: Omit<GiteaRepo, "id">) =>
      `${url.replace("://", `://${user}:${token}@`)}/${owner}/${name}.git`,

    /** The latest status of each context. */
    async statuses({ owner, name }: Omit<GiteaRepo, "id">, sha: string): Promise<GiteaStatus[]> {
      const { statuses } = await call("GET", `/repos/${owner}/${name}/commits/${sha}/status?limit=50`);
      return (statuses ?? []).map((status: Record<string, string>) => ({
        context: status.context,
        state: status.status,
        description: status.description,
        targetUrl: status.target_url,
      }));
    },
  };
}
