import { dirname } from "node:path";
import { writeCommit } from "../../git/mirror/write-objects.js";
import type { Mirrors } from "../../git/types.js";
import { gitProject, type GitProject } from "../../project/git-project.js";
import type { RepoRef, SkippedFile } from "../../project/project.js";
import { messageOf, SdmError } from "../../support/errors.js";
import { escapeChat } from "../chat/markup.js";
import { Command, type CommandDetails, type CommandListenerInvocation } from "../commands/command.js";
import type { ParameterDefinitions, ParametersOf } from "../commands/parameter-definitions.js";
import { asPlainCommand, fleetOf, setting } from "../fleet/fleet-command.js";
import { NO_LOG, onCommit, toolsIn, type ProjectTools } from "../fleet/on-commit.js";
import { slugOf, type Fleet } from "../fleet/target.js";
import type { HandlerResult } from "../handlers/handler.js";
import { listOf, type OneOrMany } from "../one-or-many.js";
import type { CodeTransform, ProjectInvocation } from "../transforms/registration.js";
import { runSteps } from "../transforms/run-steps.js";
import { checkFolderIsFree, createInFolder, createOnForge, type Created } from "./destination.js";
import { seedCommit, type Seed } from "./seed.js";

/** What every generator takes, beside its own parameters. */
export interface GeneratorParameters {
  "target.owner": string;
  "target.repo": string;
  "target.description"?: string;
  "target.visibility": "private" | "public";
}

/** Gets a working copy of the new repository, from which it can commit and push. */
export type AfterAction<Parameters = unknown> = (
  project: GitProject,
  invocation: ProjectInvocation<Parameters>,
) => unknown;

export interface GeneratorRegistration<
  Parameters = Record<string, unknown>,
  Definitions = ParameterDefinitions,
> extends CommandDetails {
  parameters?: Definitions;
  startingPoint: Seed | ((parameters: Parameters & GeneratorParameters) => Seed | Promise<Seed>);
  /** Its project has the new repository's `id`. If it fails, nothing is created. */
  transform?: OneOrMany<CodeTransform<Parameters & GeneratorParameters>>;
  afterAction?: OneOrMany<AfterAction<Parameters & GeneratorParameters>>;
  /** Starts in a working copy. Otherwise a transform that turns out to need one is started again in one. */
  workingCopy?: boolean;
}

/** Gives a generator that stands apart from `addGeneratorCommand` the types of its parameters. */
export const generator = <const Definitions extends ParameterDefinitions = Record<never, never>>(
  registration: GeneratorRegistration<ParametersOf<Definitions>, Definitions>,
): GeneratorRegistration<ParametersOf<Definitions>> => registration;

const NAME = { pattern: /^(?!\.+$)[\w.-]{1,100}$/, validInput: 'up to 100 letters, digits and "_.-"' };

const KIND = {
  name: "generator",
  settings: {
    startingPoint: setting.anything,
    transform: setting.functions.optional(),
    afterAction: setting.functions.optional(),
    workingCopy: setting.flag.optional(),
  },
  parameters: {
    "target.owner": { ...NAME, description: "The organisation or user that gets the new repository" },
    "target.repo": { ...NAME, description: "Its name" },
    "target.description": { required: false, maxLength: 350, description: "Its description" },
    "target.visibility": {
      defaultValue: "private",
      type: { options: [{ value: "private" }, { value: "public" }] },
    },
  },
};

export interface GeneratorRun {
  fleet: Fleet;
  mirrors: Mirrors;
  /** An absolute path: the repository is made there, and not on a forge. */
  dir?: string;
  progressLog?: ProjectTools["progressLog"];
}

export interface Generated {
  repoId: RepoRef;
  skippedFiles: SkippedFile[];
}

export class GeneratorCommand extends Command {
  constructor(readonly registration: GeneratorRegistration) {
    super(
      asPlainCommand(registration, KIND, (invocation): unknown => this.#answer(invocation)),
      "generator",
    );
  }

  /** Everything that can go wrong in the seed or a transform does so before anything is created. */
  async run(command: CommandListenerInvocation, run: GeneratorRun): Promise<Generated> {
    const { startingPoint, transform = [], workingCopy } = this.registration;
    const { fleet, mirrors, dir, progressLog = NO_LOG } = run;
    const parameters = command.parameters as Record<string, unknown> & GeneratorParameters;
    const invocation = { ...command, parameters };
    const { signal } = command;
    if (dir) checkFolderIsFree(dir);

    const seed = typeof startingPoint === "function" ? await startingPoint(parameters) : startingPoint;
    const baseDir = this.location ? dirname(this.location.file) : process.cwd();
    const { mirror, sha } = await seedCommit(seed, { fleet, mirrors, signal, baseDir });
    const id = { owner: parameters["target.owner"], repo: parameters["target.repo"] };
    const { tree, skippedFiles } = await onCommit(
      mirror,
      { ...id, sha },
      { signal, progressLog, workingCopy },
      async (open) => {
        await runSteps(transform, open.project, open.equip(invocation));
        return { tree: await open.saveTree(), skippedFiles: [...open.project.skippedFiles] };
      },
    );

    const commit = writeCommit(mirror.dir, {
      tree,
      parents: [],
      message: `Create ${id.repo} with ${this.name}`,
    });
    const first = { gitDir: mirror.dir, commit, signal };
    const description = parameters["target.description"];
    const draft = {
      owner: id.owner,
      name: id.repo,
      description,
      isPrivate: parameters["target.visibility"] !== "public",
    };
    const created = dir ? await createInFolder(dir, first) : await createOnForge(fleet, draft, first);
    const repoId = { ...created.id, ...(dir && id), sha: commit };
    await this.#afterwards({ ...created, id: repoId }, invocation, run).catch((cause: unknown) => {
      const message = `${dir ?? slugOf(repoId)} was created, but an after-action failed: ${messageOf(cause)}`;
      throw new SdmError("failed", message, { cause });
    });
    return { repoId, skippedFiles };
  }

  async #afterwards(
    { id, remote }: Created,
    invocation: CommandListenerInvocation<Record<string, unknown> & GeneratorParameters>,
    { mirrors, dir, progressLog = NO_LOG }: GeneratorRun,
  ): Promise<void> {
    const actions = listOf(this.registration.afterAction);
    if (actions.length === 0) return;
    const { signal } = invocation;
    await using copy = dir
      ? undefined
      : await mirrors.of(remote).checkOut(id.sha!, { branch: id.branch, signal });
    const baseDir = dir ?? copy!.dir;
    const project = gitProject({ dir: baseDir }, { id, remote, signal });
    for (const action of actions)
      await action(project, { ...invocation, ...toolsIn(baseDir, { signal, progressLog }) });
  }

  async #answer(invocation: CommandListenerInvocation): Promise<HandlerResult> {
    const generated = await this.run(invocation, fleetOf(invocation));
    await invocation.addressChannels(escapeChat(describeGenerated(generated).join("\n")));
    return { code: 0, data: generated };
  }
}

export const describeGenerated = ({ repoId, skippedFiles }: Generated): string[] => [
  `Created ${repoId.url ?? slugOf(repoId)}`,
  ...skippedFiles.map(({ path, reason }) => `Left ${path} as it is in the seed, as ${reason}`),
];
