import type { FastifyInstance } from "fastify";
import { SdmError } from "../../support/errors.js";
import { parseInput } from "../http/answers.js";
import type { Hub } from "../hub.js";
import { isSpoolEmpty } from "../ingest/spool.js";
import { requireRole, type Caller } from "../keys/access.js";
import { reposNamed } from "../repos/names.js";
import type { Db } from "../store/store.js";
import { artifactBody, buildBody } from "./hook-bodies.js";
import { recordArtifact, recordBuild } from "./record.js";

const options = { bodyLimit: 64 * 1024 };

export function hookRoutes(app: FastifyInstance, { store }: Hub): void {
  app.post("/hooks/build", options, async ({ body, caller }) => {
    requireReporter(caller);
    const {
      repo,
      id,
      url,
      branch,
      attempt = 1,
      provider = "ci",
      ...rest
    } = parseInput(buildBody, body, "The build");
    const repoId = await findRepo(store.db, repo, rest.sha);
    const facts = {
      ...{ ...rest, attempt, provider },
      buildId: id ?? String(rest.number),
      buildUrl: url,
      branch: branch?.replace(/^(?:refs\/(?:heads|tags)\/|(?:refs\/remotes\/)?origin\/)/, ""),
    };
    const build = await store.write((tx) => recordBuild(tx, repoId, facts));
    return { id: build.id, status: build.status };
  });

  app.post("/hooks/artifact", options, async ({ body, caller }) => {
    requireReporter(caller);
    const { repo, sha, name, image, ...given } = parseInput(artifactBody, body, "The artifact");
    const { version = null, url = null, digest = null } = given;
    const repoId = await findRepo(store.db, repo, sha);
    const kind = image ? "image" : "file";
    const { id } = await store.write((tx) =>
      recordArtifact(tx, { repoId, sha, kind, name: image ?? name ?? "", version, url, digest }),
    );
    return { id };
  });
}

function requireReporter(caller: Caller): void {
  if (caller.role !== "machine") requireRole(caller, "ci");
}

/** Takes `owner/name` or a clone URL. Between namesakes on two forges, the commit decides. */
async function findRepo(db: Db, given: string, sha: string): Promise<string> {
  const [owner, name] = given
    .replace(/(?:\.git)?\/?$/, "")
    .split(/[/:]/)
    .slice(-2);
  if (!owner || !name) throw new SdmError("invalid", "`repo` must be OWNER/NAME or a clone URL.");
  const all = (await reposNamed(db, `${owner}/${name}`)).map(({ id }) => id);
  const holders = db
    .selectFrom("gitCommit")
    .select("repoId")
    .where("sha", "=", sha)
    .where("repoId", "in", all);
  const [repoId, rival] = all.length > 1 ? (await holders.execute()).map((commit) => commit.repoId) : all;
  if (repoId && !rival) return repoId;
  if (rival) {
    throw new SdmError("conflict", `Two repositories named ${owner}/${name} have this commit. Rename one.`);
  }

  const waiting = db.selectFrom("inbox").select("id").where("problem", "is", null).limit(1);
  const isBehind = !(await isSpoolEmpty(db)) || (await waiting.executeTakeFirst()) !== undefined;
  if (isBehind || all.length > 1) {
    throw new SdmError(
      "unavailable",
      `The hub cannot tell yet which repository ${owner}/${name} is. Try again.`,
    );
  }
  throw new SdmError(
    "not-found",
    `The hub knows no repository ${owner}/${name}. Check the name, or add it with sdm connect or sdm watch.`,
  );
}
