import { dirname, join, resolve } from "node:path";
import { createGraphClient, type GraphClient, type GraphClientOptions } from "../../client/graph-client.js";
import { SdmError } from "../../support/errors.js";
import { DEFAULT_DATA, DEFAULT_PORT } from "../commands/options.js";
import { hubIn, hubsOfThisUser, type LocalHub } from "../serve/local-hubs.js";
import { setting } from "../settings.js";

export interface HubOptions {
  hub?: string;
  data?: string;
  json?: boolean;
}

export interface FoundHub extends GraphClientOptions {
  graph: GraphClient;
}

/** The hub that a command talks to. */
export function findHub(options: HubOptions): FoundHub {
  const address = locateHub(options);
  return { ...address, graph: createGraphClient(address) };
}

/** A local hub's key is used only for that hub's own address. */
export function locateHub({ hub, data }: HubOptions, givenKey = setting("SDM_API_KEY")): GraphClientOptions {
  const wanted = hub ?? setting("SDM_HUB_URL");
  const isWanted = (local: LocalHub | undefined): local is LocalHub =>
    !!local && (!wanted || sameAddress(local.url, wanted));

  let local = (data ? [data] : dataFoldersAbove(process.cwd())).map(hubIn).find(isWanted);
  if (!local && (wanted || !data)) {
    const others = hubsOfThisUser().filter(isWanted);
    if (others.length > 1) {
      const list = others.map(({ url }) => url).join(", ");
      throw new SdmError("usage", `Several hubs run on this host: ${list}. Pick one with --hub URL.`);
    }
    [local] = others;
  }
  if (!local && !wanted && (data || !givenKey)) {
    const where = data ? `on the data folder ${resolve(data)}` : "on this host";
    throw new SdmError(
      "unavailable",
      `No hub is running ${where}. Start one with "sdm start", or name one with --hub URL.`,
    );
  }

  const hubUrl = wanted ?? local?.url ?? `http://127.0.0.1:${DEFAULT_PORT}`;
  const apiKey = givenKey ?? local?.readKey();
  if (!apiKey) throw new SdmError("config", `There is no API key for the hub at ${hubUrl}. Set SDM_API_KEY.`);
  return { hubUrl, apiKey };
}

function dataFoldersAbove(dir: string): string[] {
  return [join(dir, DEFAULT_DATA), ...(dirname(dir) === dir ? [] : dataFoldersAbove(dirname(dir)))];
}

function sameAddress(local: string, wanted: string): boolean {
  return URL.canParse(wanted) && new URL(wanted).origin.replace("//localhost:", "//127.0.0.1:") === local;
}
