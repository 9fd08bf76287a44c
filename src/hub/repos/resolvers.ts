import type { Context } from "../graphql/context.js";
import type { Resolvers, ScmProvider } from "../graphql/generated/resolvers.js";
import { requireRole } from "../keys/access.js";
import { PLAIN_GIT, remoteOf } from "./addresses.js";
import { accounts, orgs, pageUrl, repos } from "./entities.js";
import type { AccountRow, OrgRow } from "./tables.js";

function providerOf({ connectionId }: OrgRow, _args: unknown, { hub }: Context): ScmProvider {
  const { providerType = PLAIN_GIT, url, apiUrl } = hub.forges.get(connectionId) ?? {};
  return { id: connectionId, providerId: connectionId, providerType, url, apiUrl };
}

const emailsOf = ({ email }: AccountRow): { address: string }[] => (email ? [{ address: email }] : []);

export const repoResolvers: Resolvers = {
  Query: {
    Org: orgs.list,
    Repo: repos.list,
    SCMId: accounts.list,
    async gitCredentials(_root, { repoId }, context) {
      requireRole(context.caller, "machine");
      return (await remoteOf(context.hub, await repos.get(context, repoId))?.credentials?.()) ?? null;
    },
  },
  Org: {
    provider: providerOf,
    scmProvider: providerOf,
    repos: (org, args, context) => repos.having(context, { orgId: org.id }, args),
  },
  Repo: {
    providerId: (repo) => repo.connectionId,
    url: (repo, _args, context) => pageUrl(context, repo.id),
    cloneUrl: (repo, _args, { hub }) => remoteOf(hub, repo)?.url ?? null,
    org: (repo, args, context) => orgs.find(context, repo.orgId, args),
  },
  SCMId: { emails: emailsOf, person: (account) => account },
  Person: { emails: emailsOf, scmId: (account) => account },
};
