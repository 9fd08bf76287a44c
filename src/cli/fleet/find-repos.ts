import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { findNamed, narrowed, type TargetParameters } from "../../machine/fleet/selection.js";
import { plainTarget, type Fleet, type RepoTarget } from "../../machine/fleet/target.js";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import type { Patience } from "../../support/waiting.js";
import { duration, remark } from "../print/output.js";
import type { ForgeFleet } from "./forge-fleet.js";

export interface RepoOptions {
  repo?: string[];
  org?: string[];
  all?: boolean;
  match?: string;
  base?: string;
  concurrency?: number;
  data?: string;
  /** True stands for the hub that runs on this host. */
  hub?: string | true;
}

export const namesRepos = ({ repo, org, all }: RepoOptions): boolean => Boolean(repo ?? org ?? all);

const isUrl = (place: string): boolean => !existsSync(place) && /^[\w.@+-]+:/.test(place);
export const isSlug = (place: string): boolean => !existsSync(place) && /^\w[\w.-]*\/[\w.-]+$/.test(place);

/** Finds repositories by name: on the forge that the environment has a token for, or else by way of a hub. */
export class RepoFinder implements Fleet {
  readonly #patience: Patience;
  #forges: Promise<ForgeFleet[]> | undefined;

  constructor(
    readonly options: Pick<RepoOptions, "hub" | "data">,
    signal: AbortSignal,
  ) {
    this.#patience = {
      signal,
      onWait: (limit) => remark(`Waiting ${duration(limit.retryAfterMs)} for the forge's rate limit.`),
    };
  }

  async select(options: RepoOptions, parameters: TargetParameters): Promise<RepoTarget[]> {
    if (!namesRepos(options))
      throw new SdmError("usage", "Say which repositories, with --repo, --org or --all.");
    const targets = options.all ? await (await this.#hub()).find({}) : [];
    for (const owner of options.org ?? []) targets.push(...(await this.find({ owner })));
    for (const place of options.repo ?? []) targets.push(await this.#at(place));
    return narrowed(targets, parameters);
  }

  async find(scope: Parameters<Fleet["find"]>[0]): Promise<RepoTarget[]> {
    return (await this.#fleet()).find(scope);
  }

  async create(repo: Parameters<Fleet["create"]>[0]): ReturnType<Fleet["create"]> {
    return (await this.#fleet()).create(repo);
  }

  async #at(place: string): Promise<RepoTarget> {
    if (isSlug(place)) {
      // One that is missing, or a mistyped folder, fails by itself when its turn comes.
      return findNamed(this, place).catch((cause: unknown) => {
        if (codeOf(cause) !== "not-found" && codeOf(cause) !== "usage") throw cause;
        const error = new SdmError("not-found", `There is no such folder. ${messageOf(cause)}`, { cause });
        return { ...plainTarget(place), isArchived: () => Promise.reject(error) };
      });
    }
    if (!isUrl(place)) return plainTarget(existsSync(place) ? realpathSync(place) : resolve(place));
    const forges = /^https?:/.test(place) ? await this.#connected() : [];
    return forges.map((forge) => forge.at(place)).find(Boolean) ?? plainTarget(place);
  }

  async #fleet(): Promise<Fleet> {
    const [forge, other] = this.options.hub ? [] : await this.#connected();
    if (forge && other) {
      const both = `${forge.settingsHint}, and also ${other.settingsHint},`;
      throw new SdmError("usage", `${both} are set. Unset one, or give repositories by URL.`);
    }
    if (forge) return forge;
    return this.#hub().catch(async (cause: unknown) => {
      const { forgesFromEnvironment } = await import("../../forge/forges.js");
      const settings = forgesFromEnvironment({}).map(({ settingsHint }) => settingsHint);
      const advice = `To find a repository by its name, set ${settings.join(", or ")}, or run a hub.`;
      throw new SdmError("usage", `${advice} ${messageOf(cause)}`, { cause });
    });
  }

  #connected(): Promise<ForgeFleet[]> {
    return (this.#forges ??= Promise.all([import("../../forge/forges.js"), import("./forge-fleet.js")]).then(
      ([{ forgesFromEnvironment }, { forgeFleet }]) =>
        forgesFromEnvironment(process.env).flatMap((forge) =>
          forge.api ? forgeFleet(forge, forge.api, this.#patience) : [],
        ),
    ));
  }

  async #hub(): Promise<Fleet> {
    const [{ findHub }, { hubFleet }] = await Promise.all([
      import("../remote/find-hub.js"),
      import("../../machine/fleet/hub-fleet.js"),
    ]);
    const { hub } = this.options;
    return hubFleet(findHub({ hub: hub === true ? undefined : hub }).graph, this.#patience);
  }
}
