import { SdmError } from "../../index.js";
import type { Requirement } from "./manifest.js";
import type { ArchiveFolder, Offer } from "./sources.js";
import { compareVersions } from "./versions.js";

/** A requirement, with the archives that led to it from the root. */
interface Need extends Requirement {
  chain: string[];
}

type Choices = ReadonlyMap<string, { folder: ArchiveFolder; need?: Need }>;

const MAX_TRIES = 10_000;

const labelOf = ({ manifest }: ArchiveFolder): string => `${manifest.id} ${manifest.version}`;
const chainOf = ({ chain, id, range }: Need): string => [...chain, `${id} ${range.text}`].join(" -> ");
const needsOf = (folder: ArchiveFolder, chain: string[]): Need[] =>
  folder.manifest.dependencies.map((each) => ({ ...each, chain: [...chain, labelOf(folder)] }));

/**
 * Picks one version of each archive that `root` needs, directly or not: the highest within every range that asks
 * for it. Archives nearer the root choose first, and step down only when nothing else fits.
 */
export async function resolveDependencies(root: ArchiveFolder, offers: Offer[]): Promise<ArchiveFolder[]> {
  let tries = 0;
  let miss: string | undefined;
  let conflict: string | undefined;

  async function choose([need, ...rest]: Need[], chosen: Choices): Promise<Choices | undefined> {
    if (!need) return chosen;
    const known = offers
      .filter(({ id }) => id === need.id)
      .sort((a, b) => compareVersions(b.version, a.version));
    const fitting = known.filter(({ version }) => need.range.includes(version));
    const earlier = chosen.get(need.id);
    if (earlier && need.range.includes(earlier.folder.manifest.version)) return choose(rest, chosen);
    if (earlier && (fitting.length > 0 || !earlier.need)) {
      const other = earlier.need ? chainOf(earlier.need) : labelOf(earlier.folder);
      const message = `No version of ${need.id} fits both of these. Widen one of the ranges.\n  ${other}\n  ${chainOf(need)}`;
      // A clash that a lower version would settle is not the one to report.
      const isFinal = !fitting.some(({ version }) => earlier.need?.range.includes(version));
      if (isFinal || !conflict) conflict = message;
      return undefined;
    }
    if (fitting.length === 0) miss ??= missing(need, known);
    for (const offer of fitting) {
      if (++tries > MAX_TRIES) return undefined;
      const folder = await offer.open();
      const next = new Map(chosen).set(need.id, { folder, need });
      const complete = await choose([...rest, ...needsOf(folder, need.chain)], next);
      if (complete) return complete;
    }
    return undefined;
  }

  const chosen = await choose(needsOf(root, []), new Map([[root.manifest.id, { folder: root }]]));
  if (!chosen)
    throw new SdmError("config", miss ?? conflict ?? `${labelOf(root)} has too many dependencies.`);
  return [...chosen.values()].map(({ folder }) => folder);
}

function missing(need: Need, known: Offer[]): string {
  const versions = [...new Set(known.map(({ version }) => version))].slice(0, 10);
  const found = versions.length > 0 ? `The sources have only ${versions.join(", ")}.` : "No source has it.";
  return `Cannot find ${chainOf(need)}. ${found} Add the folder or git URL that holds it with --source, or \`sources\` in a config.`;
}
