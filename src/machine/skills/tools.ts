import { listRefs } from "../../git/refs.js";
import { CreateReleaseDocument } from "../../protocol/generated/machine.js";
import { SdmError } from "../../support/errors.js";
import { outlastRateLimits } from "../../support/waiting.js";
import { container } from "../containers/container.js";
import type { GoalScope } from "../execution/goal-scope.js";
import { doWithProject } from "../goals/do-with-project.js";
import { applyTransform, type TransformJob } from "../transforms/apply-transform.js";
import { remoteOf } from "../triggers/commit-source.js";
import type { SkillTools } from "./definition.js";

const TAGS = "refs/tags/";

export function toolsOf(scope: GoalScope): SkillTools {
  const { invocation, runtime, signal } = scope;
  const { repo } = invocation.push;
  const { uniqueName } = invocation.goal;
  const remote = remoteOf(repo, runtime.graphClient);
  return {
    withProject: async (action) => doWithProject(action)(invocation),

    async runContainers(spec, secrets = {}) {
      const names = Object.keys(secrets);
      const goal = container(uniqueName, spec, { ...invocation.goal.details, secrets: names });
      scope.acceptSecrets(secrets);
      try {
        return await goal.execute({ ...invocation, goal });
      } finally {
        for (const name of names) delete scope.secrets[name];
      }
    },

    async commitToDefaultBranch(message, edit) {
      if (!scope.canPush)
        throw new SdmError("forbidden", "This run is not allowed to change the repository.");
      const job: TransformJob = {
        key: uniqueName,
        rejectRepo: async () => undefined,
        rejectProject: async () => undefined,
        edit: (project) => edit(project).then(() => true),
        present: async () => ({ message }),
      };
      const target = { id: { owner: repo.owner, repo: repo.name, url: repo.url }, remote };
      const { progressLog } = invocation;
      const outcome = await applyTransform(job, target, { mirrors: runtime.mirrors, signal, progressLog });
      if (outcome.kind === "failed") throw new SdmError("failed", outcome.error);
      if (outcome.kind === "skipped") throw new SdmError("failed", `Cannot commit: ${outcome.reason}.`);
      return outcome.commit;
    },

    async listTags() {
      const { refs } = await listRefs(remote, { signal });
      return [...refs.keys()].filter((ref) => ref.startsWith(TAGS)).map((ref) => ref.slice(TAGS.length));
    },

    async createRelease(release) {
      const create = () =>
        runtime.graphClient.request(CreateReleaseDocument, { ...release, repoId: repo.id });
      return (await outlastRateLimits(create, { signal })).createRelease;
    },
  };
}
