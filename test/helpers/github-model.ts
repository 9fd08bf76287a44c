import { generateKeyPairSync, randomBytes, verify } from "node:crypto";

const newSha = () => randomBytes(20).toString("hex");
const refuse = (status: number, message: string): never => {
  throw Object.assign(new Error(message), { status });
};
const present = (thing) => thing ?? refuse(404, "Not Found");
const within = (text: string | undefined, limit: number, size = text?.length ?? 0) =>
  size > limit && refuse(422, `is too long (maximum is ${limit} characters)`);

let keys: { publicKey: string; privateKey: string } | undefined;
const appKeys = () =>
  (keys ??= generateKeyPairSync("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs1", format: "pem" },
  }));

/** What GitHub keeps, as far as we call it, with the limits that its docs state. Every owner but `bot` is an organisation. */
export function gitHubModel(token: string) {
  let lastId = 1000;
  const owners = new Map<string, { hooks: ReturnType<typeof JSON.parse>[] }>();
  const repos = new Map<string, ReturnType<typeof JSON.parse>>();
  const tokens = new Map<string, { owner: string; repositories?: string[] }>();
  const app = {
    id: "77",
    get privateKey() {
      return appKeys().privateKey;
    },
    permissions: { checks: "write", contents: "write", issues: "write", pull_requests: "write" },
    events: [
      "push",
      "create",
      "delete",
      "repository",
      "issues",
      "pull_request",
      "release",
      "status",
      "workflow_run",
    ],
    hook: {} as Record<string, string>,
    tokenLifeMs: 3_600_000,
    tokens,
  };

  function addRepo(owner: string, name: string, fields = {}) {
    if (!owners.has(owner)) owners.set(owner, { hooks: [] });
    const json = {
      id: ++lastId,
      name,
      owner: { login: owner, type: "Organization" },
      private: true,
      archived: false,
      size: 0,
      default_branch: "main",
      ...fields,
    };
    const lists = {
      topics: [],
      tags: [],
      hooks: [],
      pulls: [],
      issues: [],
      comments: [],
      releases: [],
      runs: [],
    };
    repos.set(`${owner}/${name}`, { json, branches: new Map(), ...lists });
    return json;
  }
  const reposOf = (owner: string) =>
    [...repos.values()].map(({ json }) => json).filter((json) => json.owner.login === owner);
  const numbered = (repo) => {
    const number = repo.pulls.length + repo.issues.length + 1;
    return { id: ++lastId, number, state: "open", html_url: `https://github.invalid/${number}` };
  };
  const pullOf = (repo, number) => {
    const pull = present(repo.pulls.find((one) => one.number === Number(number)));
    if (pull.state === "open") pull.head.sha = repo.branches.get(pull.head.ref) ?? pull.head.sha;
    return pull;
  };
  const texts = (body) => (within(body.title, 256), within(body.body, 65_536), body);
  const runJson = ({ id, external_id, status, annotations }) => ({
    id,
    external_id,
    status,
    output: { annotations_count: annotations.length },
  });
  function saveRun(run, { output, ...fields }) {
    if (run.status === "completed" && (fields.status ?? "completed") !== "completed")
      refuse(422, "It has completed");
    if (fields.status === "completed" && !fields.conclusion) refuse(422, "It needs a conclusion");
    if (output.annotations.length > 50) refuse(422, "No more than 50 annotations");
    for (const text of [output.summary, output.text ?? ""]) within(text, 65_535, Buffer.byteLength(text));
    for (const { label, description } of fields.actions ?? []) {
      within(label, 20);
      within(description, 40);
    }
    run.annotations.push(...output.annotations);
    return runJson(Object.assign(run, fields, { output }));
  }
  const hookRoutes = (path: string) => ({
    [`GET ${path}/hooks`]: ({ place }) =>
      place.hooks.map(({ id, config }) => ({ id, config: { url: config.url } })),
    [`POST ${path}/hooks`]: ({ place, body }) => (
      place.hooks.push({ id: ++lastId, ...body }),
      { id: lastId }
    ),
    [`PATCH ${path}/hooks/(\\d+)`]: ({ place, body }, id) => ({
      id: Object.assign(present(place.hooks.find((hook) => hook.id === Number(id))), body).id,
    }),
    [`DELETE ${path}/hooks/(\\d+)`]: ({ place }, id) =>
      void (place.hooks = place.hooks.filter((hook) => hook.id !== Number(id))),
  });

  // REPO and ORG stand for the path of one, which the handler gets as `place`.
  const routes = {
    "GET /user": ({ grant }) =>
      grant ? refuse(403, "Resource not accessible by integration") : { login: "bot" },
    "GET /app": () => ({ permissions: app.permissions, events: app.events }),
    "PATCH /app/hook/config": ({ body }) => ({ url: (app.hook = body).url }),
    "GET /app/installations": () =>
      [...owners.keys()].map((login, index) => ({ id: index + 1, account: { login } })),
    "GET /(?:orgs|users)/([^/]+)/installation": (_, owner) => ({
      id: [...owners.keys()].indexOf(owner) + 1 || present(undefined),
    }),
    "POST /app/installations/(\\d+)/access_tokens"({ body }, id) {
      const owner = present([...owners.keys()][id - 1]);
      if (body.repositories?.some((name) => !repos.has(`${owner}/${name}`)))
        refuse(422, "At least one repository does not exist");
      const made = `ghs_${newSha()}`;
      tokens.set(made, { owner, ...body });
      return { token: made, expires_at: new Date(Date.now() + app.tokenLifeMs).toISOString() };
    },
    "GET /installation/repositories": ({ grant, paged }) => ({ repositories: paged(reposOf(grant.owner)) }),
    "GET /users/([^/]+)/repos": () => present(undefined),
    "GET ORG/repos": ({ owner }) => reposOf(owner),
    "POST ORG/repos": ({ owner, body }) => (
      within(body.description, 350),
      addRepo(owner, body.name, { private: body.private })
    ),
    ...hookRoutes("ORG"),
    ...hookRoutes("REPO"),
    "GET REPO": ({ place }) => place.json,
    "DELETE REPO": ({ place, owner }) => void repos.delete(`${owner}/${place.json.name}`),
    "GET REPO/topics": ({ place }) => ({ names: place.topics }),
    "PUT REPO/topics": ({ place, body }) =>
      body.names.every((name) => /^[a-z0-9][a-z0-9-]{0,49}$/.test(name))
        ? { names: (place.topics = body.names) }
        : refuse(422, "Invalid topic"),
    "GET REPO/branches": ({ place }) => [...place.branches.keys()].map((name) => ({ name })),
    "GET REPO/branches/(.+)": ({ place }, name) => ({
      name,
      commit: { sha: present(place.branches.get(name)) },
    }),
    "DELETE REPO/git/refs/heads/(.+)": ({ place }, name) =>
      void (place.branches.delete(name) || refuse(422, "Reference does not exist")),
    "GET REPO/git/ref/tags/(.+)": ({ place }, name) => ({
      ref: present(place.tags.find((tag) => tag === name)),
    }),
    "GET REPO/pulls": ({ place, owner, query }) =>
      place.pulls
        .map(({ number }) => pullOf(place, number))
        .filter(
          ({ state, head }) => [state, "all"].includes(query.state) && query.head === `${owner}:${head.ref}`,
        )
        .reverse(),
    "POST REPO/pulls"({ place, body }) {
      const [head, base] = [texts(body).head, body.base].map((ref) => ({
        ref,
        sha: place.branches.get(ref) ?? refuse(422, "Validation Failed"),
        repo: { id: place.json.id },
      }));
      if (place.pulls.some((pull) => pull.state === "open" && pull.head.ref === head.ref))
        refuse(422, "A pull request already exists");
      return place.pulls[
        place.pulls.push({ ...numbered(place), head, base, merged_at: null, merge_commit_sha: newSha() }) - 1
      ];
    },
    "GET REPO/pulls/(\\d+)": ({ place }, number) => pullOf(place, number),
    "PATCH REPO/pulls/(\\d+)": ({ place, body }, number) => Object.assign(pullOf(place, number), body),
    "PUT REPO/pulls/(\\d+)/merge"({ place, body }, number) {
      const pull = pullOf(place, number);
      if (pull.head.sha !== body.sha) refuse(409, "Head branch was modified");
      Object.assign(pull, { state: "closed", merged_at: new Date().toISOString() });
      place.branches.set(pull.base.ref, pull.merge_commit_sha);
      return { merged: true };
    },
    "GET REPO/issues": ({ place }) => place.issues.toReversed(),
    "POST REPO/issues": ({ place, body }) =>
      place.issues[place.issues.push({ ...numbered(place), ...texts(body) }) - 1],
    "PATCH REPO/issues/(\\d+)": ({ place, body }, number) =>
      Object.assign(present(place.issues.find((one) => one.number === Number(number))), texts(body)),
    "GET REPO/issues/(\\d+)/comments": ({ place }, number) =>
      place.comments.filter(({ issue_url }) => issue_url === number),
    "POST REPO/issues/(\\d+)/comments": ({ place, body }, number) =>
      place.comments[
        place.comments.push({
          id: ++lastId,
          html_url: `https://github.invalid/#${lastId}`,
          issue_url: number,
          ...texts(body),
        }) - 1
      ],
    "PATCH REPO/issues/comments/(\\d+)": ({ place, body }, id) =>
      Object.assign(present(place.comments.find((one) => one.id === Number(id))), texts(body)),
    "GET REPO/releases": ({ place }) => place.releases,
    "GET REPO/releases/tags/(.+)": ({ place }, tag) =>
      present(place.releases.find((one) => one.tag_name === tag)),
    "POST REPO/releases"({ place, body: { tag_name, prerelease, body } }) {
      within(body, 125_000);
      return place.releases[
        place.releases.push({
          tag_name,
          prerelease,
          draft: false,
          html_url: `https://github.invalid/${tag_name}`,
        }) - 1
      ];
    },
    "GET REPO/commits/(\\w+)/check-runs": ({ place, query }, sha) => ({
      check_runs: place.runs
        .filter((run) => run.head_sha === sha && run.name === query.check_name)
        .slice(-1)
        .map(runJson),
    }),
    "POST REPO/check-runs": ({ place, body, grant }) =>
      grant
        ? saveRun(place.runs[place.runs.push({ id: ++lastId, annotations: [] }) - 1], body)
        : refuse(403, "You must authenticate via a GitHub App."),
    "PATCH REPO/check-runs/(\\d+)": ({ place, body }, id) =>
      saveRun(present(place.runs.find((run) => run.id === Number(id))), body),
  };

  function isAppToken(jwt: string) {
    const [header, claims, signature] = jwt.split(".");
    if (
      !signature ||
      !verify(
        "sha256",
        Buffer.from(`${header}.${claims}`),
        appKeys().publicKey,
        Buffer.from(signature, "base64url"),
      )
    )
      return false;
    const { iss, exp } = JSON.parse(Buffer.from(claims, "base64url").toString());
    return String(iss) === app.id && exp * 1000 > Date.now() && exp * 1000 <= Date.now() + 600_000;
  }

  /** Whether this token may reach `owner/name`. */
  function reaches(given: string, slug: string) {
    const [owner, name] = slug.split("/");
    const grant = tokens.get(given);
    return given === token || (grant?.owner === owner && (grant.repositories?.includes(name) ?? true));
  }

  function answer(
    method: string,
    url: URL,
    given: string,
    text: string,
  ): { status: number; body?: object; headers?: object } {
    const query = Object.fromEntries(url.searchParams);
    const headers = {};
    const paged = (items) => {
      const [page, size] = [Number(query.page ?? 1), Number(query.per_page ?? 30)];
      const next = new URLSearchParams({ ...query, page: String(page + 1) });
      if (items.length > page * size)
        Object.assign(headers, { link: `<https://github.invalid/x?${next}>; rel="next"` });
      return items.slice((page - 1) * size, page * size);
    };
    try {
      const isForApp = /^\/app\b|^\/(orgs|users)\/[^/]+\/installation$/.test(url.pathname);
      if (isForApp ? !isAppToken(given) : given !== token && !tokens.has(given))
        refuse(401, "Bad credentials");
      const [placed, slug, org] =
        (!isForApp && /^\/repos\/([^/]+\/[^/]+)|^\/orgs\/([^/]+)/.exec(url.pathname)) || [];
      if (placed && !reaches(given, slug ?? org)) present(undefined);
      const place = placed && present(slug ? repos.get(slug) : owners.get(org));
      const path = placed ? (slug ? "REPO" : "ORG") + url.pathname.slice(placed.length) : url.pathname;
      const request = {
        place,
        owner: (slug ?? org)?.split("/")[0],
        query,
        paged,
        grant: tokens.get(given),
        body: text && JSON.parse(text),
      };
      for (const [route, handle] of Object.entries(routes)) {
        const match = new RegExp(`^${route}$`).exec(`${method} ${path}`);
        if (!match) continue;
        const body = handle(request, ...match.slice(1).map(decodeURIComponent));
        return {
          status: body ? (method === "POST" ? 201 : 200) : 204,
          body: Array.isArray(body) ? paged(body) : body,
          headers,
        };
      }
      return present(undefined);
    } catch (error) {
      return { status: error.status ?? 500, body: { message: error.message } };
    }
  }

  return {
    app,
    owners,
    addRepo,
    addOwner: (owner: string) => void owners.set(owner, { hooks: [] }),
    repo: (slug: string) => repos.get(slug),
    commit: (slug: string, branch: string): string =>
      repos.get(slug).branches.set(branch, newSha()).get(branch),
    reaches,
    answer,
  };
}
