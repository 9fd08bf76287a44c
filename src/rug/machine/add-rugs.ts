import { dirname, resolve } from "node:path";
import type { GraphQLSchema } from "graphql";
import {
  type CommandDetails,
  DeclarationType,
  InMemoryProject,
  type ParameterDefinitions,
  type Project,
  projectUtils,
  Secrets,
  type SoftwareDeliveryMachine,
} from "../../index.js";
import { handlers } from "../api/handlers.js";
import type { Archive } from "../archive/archive.js";
import type { LoadedRug } from "../archive/find-rugs.js";
import { openArchive, type RugArchiveOptions } from "../archive/open.js";
import { isUrl } from "../archive/sources.js";
import { asNodes, matchEvent } from "../paths/event-tree.js";
import { parsePath } from "../paths/parse.js";
import { publicFace, type RugArchive } from "../rug-archive.js";
import { PlanRun } from "./plans.js";
import { hubSchema, subscriptionFor } from "./subscription.js";

const MAX_WARMED_FILES = 2000;
const { CORRELATION_ID } = handlers.MappedParameters;

/**
 * Adds an archive's editors as transforms, its reviewers as inspections, and its generators and handlers as
 * themselves. Paths start from the config file. A Rug that cannot be added is reported, and stops no other.
 */
export async function addRugs(
  sdm: SoftwareDeliveryMachine,
  dir: string,
  options: RugArchiveOptions = {},
): Promise<RugArchive> {
  const base = dirname(sdm.configuration.origin?.file ?? ".");
  const sources = options.sources?.map((source) => (isUrl(source) ? source : resolve(base, source)));
  const { archive, warnings } = await openArchive(resolve(base, dir), { ...options, sources });
  const rugs = publicFace(archive, warnings);
  let schema: GraphQLSchema | undefined;

  for (const rug of archive.rugs.filter(({ isExcluded }) => !isExcluded)) {
    try {
      if (rug.kind === "command-handler") addCommandHandler(sdm, archive, rug);
      else if (rug.kind === "event-handler") addEventHandler(sdm, archive, rug, (schema ??= hubSchema()));
      else addProjectRug(sdm, rugs, rug);
    } catch (error) {
      archive.problems.push({
        file: rug.file,
        message: `The ${rug.kind} ${rug.name} was not added. ${(error as Error).message}`,
      });
    }
  }
  const { console } = archive.surroundings;
  for (const warning of warnings) console.warn(warning);
  for (const { file, message } of archive.problems)
    console.warn(`Cannot use ${file} of ${archive.manifest.id}: ${message}`);
  return rugs;
}

function detailsOf({ name, description, tags, intent }: LoadedRug, verb?: string): CommandDetails {
  return { name, description, tags, intent: intent.length === 0 && verb ? `${verb} ${name}` : intent };
}

/** A Rug reads synchronously, which in a mirror starts a git process for each file that is not yet cached. */
async function warmed(project: Project): Promise<Project> {
  if ((await project.totalFileCount()) <= MAX_WARMED_FILES) {
    await projectUtils.doWithFiles(project, "**", (file) => file.isBinary());
  }
  return project;
}

function addProjectRug(sdm: SoftwareDeliveryMachine, rugs: RugArchive, rug: LoadedRug): void {
  const { kind, name, parameters } = rug;
  if (kind === "editor") {
    sdm.addCodeTransformCommand({
      ...detailsOf(rug, "edit with"),
      parameters,
      transform: async (project, invocation) =>
        void (await rugs.edit(name, await warmed(project), invocation.parameters)),
    });
  } else if (kind === "reviewer") {
    sdm.addCodeInspectionCommand({
      ...detailsOf(rug, "review with"),
      parameters,
      inspection: async (project, invocation) =>
        rugs.review(name, await warmed(project), invocation.parameters),
    });
  } else if (kind === "generator") {
    sdm.addGeneratorCommand({
      ...detailsOf(rug, "generate with"),
      parameters,
      async startingPoint(values) {
        const project = InMemoryProject.from({ owner: values["target.owner"], repo: values["target.repo"] });
        await rugs.generate(name, project, values);
        return project;
      },
    });
  }
}

function addCommandHandler(sdm: SoftwareDeliveryMachine, archive: Archive, rug: LoadedRug): void {
  const mapped = Object.entries(rug.declaration.mapped ?? {});
  const fromHub = mapped.filter(([, uri]) => uri !== CORRELATION_ID);
  const secrets = (rug.declaration.secrets ?? []).map((uri, index) => [`secret.${index}`, uri] as const);
  const definitions: ParameterDefinitions = {
    ...rug.parameters,
    ...Object.fromEntries(
      fromHub.map(([name, uri]) => [name, { declarationType: DeclarationType.Mapped, uri }]),
    ),
    ...Object.fromEntries(
      secrets.map(([name, uri]) => [name, { declarationType: DeclarationType.Secret, uri: secretOf(uri) }]),
    ),
  };
  sdm.addCommand({
    ...detailsOf(rug),
    parameters: definitions,
    listener(invocation) {
      const values = invocation.parameters as Record<string, string>;
      const byUri = (fields: (readonly [string, string])[]) =>
        Object.fromEntries(fields.map(([name, uri]) => [uri, values[name] ?? ""]));
      const filled = { ...byUri(fromHub), [CORRELATION_ID]: invocation.context.correlationId };
      return new PlanRun(invocation, byUri(secrets), filled).command(archive, rug, values);
    },
  });
}

/** Rug's `secret://team?path=NAME` is what `sdm secret set NAME` stored. */
const secretOf = (uri: string): string =>
  uri.replace(/^secret:\/\/\w+\?path=(.+)$/, (_, name: string) => Secrets.stored(name));

function addEventHandler(
  sdm: SoftwareDeliveryMachine,
  archive: Archive,
  rug: LoadedRug,
  schema: GraphQLSchema,
): void {
  const steps = parsePath(rug.expression ?? "");
  sdm.addEvent<Record<string, unknown[]>>({
    name: rug.name,
    description: rug.description,
    subscription: subscriptionFor(steps, schema),
    async listener({ data }, context) {
      for (const root of Object.values(data).flat()) {
        const match = matchEvent(asNodes(root) as object, steps);
        if (match) await new PlanRun(context).follow(archive, archive.call(rug, {}, [match]));
      }
    },
  });
}
