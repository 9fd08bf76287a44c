import { MappedParameters as Uri, type RegisteredCommand } from "../../protocol/chat/commands.js";
import type { ParameterSpec } from "../../protocol/chat/parameters.js";
import { SdmError } from "../../support/errors.js";
import { reposLinkedTo } from "../chat/channels.js";
import { channelOf } from "../chat/names.js";
import type { Place } from "../chat/tables.js";
import type { Hub } from "../hub.js";
import { slugOf, reposNamed } from "../repos/names.js";
import type { RepoRow } from "../repos/tables.js";
import { findRow } from "../store/rows.js";
import type { Db } from "../store/store.js";
import { webhookUrlOf } from "../web/links.js";
import { userSetLine } from "./requester.js";
import type { Requester, Values } from "./tables.js";

const MAX_CHOICES = 100;
const REPO_URIS: string[] = [Uri.GitHubRepository, Uri.GitHubAllRepositories];
const OWNER_URIS: string[] = [Uri.GitHubOwner, Uri.GitHubOwnerWithUser];
const FORGE_URIS: string[] = [
  Uri.GitHubRepositoryProvider,
  Uri.GitHubUrl,
  Uri.GitHubApiUrl,
  Uri.GitHubWebHookUrl,
];

type Mapped = RegisteredCommand["mapped_parameters"];

interface Call {
  requester: Requester;
  place: Place;
  given: Values;
}

export interface Filled {
  values: Values;
  /** For the required ones that the context does not settle. */
  questions: ParameterSpec[];
  repoId?: string;
}

/** The caller may choose the repository and its owner, but never who or where they are. */
export async function fillMapped(hub: Hub, db: Db, mapped: Mapped, call: Call): Promise<Filled> {
  const { requester, place } = call;
  const { candidates, owners, owner, name } = await targetOf(db, mapped, call);
  const [repo] = candidates.length === 1 ? candidates : [];
  const orgs = await db.selectFrom("org").select(["owner", "connectionId"]).execute();
  const connectionId =
    repo?.connectionId ??
    theOnly(orgs.filter((org) => org.owner === (owner ?? org.owner)).map((org) => org.connectionId));
  const forge = connectionId === undefined ? undefined : hub.forges.get(connectionId);
  const channelName = channelOf(place);
  const channel = await findRow(db, "chatChannel", channelName ?? "");

  const known = new Map<string, string | undefined>([
    ...REPO_URIS.map((uri) => [uri, name] as const),
    ...OWNER_URIS.map((uri) => [uri, owner] as const),
    [Uri.GitHubRepositoryProvider, connectionId],
    [Uri.GitHubUrl, forge?.url],
    [Uri.GitHubApiUrl, forge?.apiUrl],
    [Uri.GitHubWebHookUrl, forge && connectionId && webhookUrlOf(hub, connectionId)],
    [Uri.AtomistWebhookUrlBase, hub.publicUrl],
    [Uri.GitHubUserLogin, requester.login],
    [Uri.SlackTeam, hub.workspace],
    [Uri.SlackChannel, channel?.channelId ?? channelName ?? place],
    [Uri.SlackChannelName, channelName ?? place],
    [Uri.SlackChannelType, channelName === undefined ? "im" : channel?.isPrivate ? "group" : "channel"],
    [Uri.SlackUser, requester.userId ?? requester.screenName],
    [Uri.SlackUserName, requester.screenName],
  ]);
  const missing = mapped.filter(({ uri, required }) => required && known.get(uri) === undefined);
  const questions = missing.flatMap(({ name: parameter, uri }) => {
    if (REPO_URIS.includes(uri))
      return question(parameter, "The repository, as OWNER/NAME", candidates.map(slugOf));
    const followsRepo = missing.some((other) => REPO_URIS.includes(other.uri));
    if (OWNER_URIS.includes(uri))
      return followsRepo ? [] : question(parameter, "The repository's owner", owners);
    if (
      FORGE_URIS.includes(uri) &&
      missing.some((other) => [...REPO_URIS, ...OWNER_URIS].includes(other.uri))
    )
      return [];
    const fix =
      uri === Uri.GitHubUserLogin
        ? `An admin can record it with: ${userSetLine(requester)} --login LOGIN`
        : "Run it in a channel that is linked to one repository, or make the parameter optional.";
    throw new SdmError("invalid", `The hub has no value for ${parameter} (${uri}). ${fix}`);
  });
  const values = mapped.flatMap(({ name: parameter, uri }) => {
    const value = known.get(uri);
    return value === undefined ? [] : [[parameter, value] as const];
  });
  return { values: Object.fromEntries(values), questions, repoId: repo?.id };
}

interface Target {
  candidates: RepoRow[];
  owners: string[];
  owner: string | undefined;
  name: string | undefined;
}

/** What the caller named, or else what the channel is linked to. */
async function targetOf(db: Db, mapped: Mapped, { place, given }: Call): Promise<Target> {
  const givenFor = (uris: string[]): string | undefined =>
    mapped
      .filter(({ uri, name }) => uris.includes(uri) && Object.hasOwn(given, name))
      .map(({ name }) => String(given[name]).trim())
      .find(Boolean);
  const repoText = givenFor(REPO_URIS);
  const cut = repoText?.lastIndexOf("/") ?? -1;
  const givenName = repoText?.slice(cut + 1);
  const givenOwner = cut > 0 ? repoText?.slice(0, cut) : givenFor(OWNER_URIS);
  const isOwn = (repo: RepoRow): boolean =>
    !givenOwner || repo.owner.toLowerCase() === givenOwner.toLowerCase();

  const linked = (await reposLinkedTo(db, channelOf(place))).filter(isOwn);
  const named = givenName ? (await reposNamed(db, givenName)).filter(isOwn) : undefined;
  const namedHere = named?.filter(({ id }) => linked.some((repo) => repo.id === id));
  const asksForAny = mapped.some(({ uri }) => uri === Uri.GitHubAllRepositories);
  const candidates = namedHere?.length ? namedHere : (named ?? (asksForAny ? [] : linked));

  const holders = candidates.length > 0 ? candidates : await db.selectFrom("org").select("owner").execute();
  const owners = [...new Set(holders.map((holder) => holder.owner))].sort();
  const [first] = candidates;
  if (first && theOnly(candidates.map(slugOf)))
    return { candidates, owners, owner: first.owner, name: first.name };
  return { candidates, owners, owner: givenOwner ?? theOnly(owners), name: first ? undefined : givenName };
}

const theOnly = (values: string[]): string | undefined =>
  new Set(values).size === 1 ? values[0] : undefined;

function question(name: string, description: string, choices: string[]): ParameterSpec[] {
  const options = [...new Set(choices)].map((value) => ({ value }));
  const isMenu = options.length > 1 && options.length <= MAX_CHOICES;
  return [{ name, description, required: true, type: isMenu ? { kind: "single", options } : undefined }];
}
