import { FinalFailure, type GoalScope } from "../execution/goal-scope.js";
import { VARIABLE_NAME, checkRegistration, checkSpec } from "./check-spec.js";
import type { Container } from "./container.js";
import { GOAL_FILE, HOME_DIR, INPUT_DIR, OUTPUT_DIR, RESULT_FILE } from "./layout.js";
import type {
  ContainerRegistration,
  EditableContainerSpec,
  GoalContainer,
  GoalContainerSpec,
} from "./registration.js";
import type { ContainerRun, ScheduledContainer } from "./scheduler.js";

/** A fresh copy of a registration, as its callback leaves it. */
export async function resolveSpec(
  goal: Container,
  registration: ContainerRegistration,
  scope: GoalScope,
): Promise<GoalContainerSpec> {
  const { callback } = registration;
  if (!callback) return editableCopy(registration);
  const { goalEvent, context } = scope.invocation;

  const spec = await scope.commit.retryOnceFetched(async () => {
    const copy = editableCopy(registration);
    // A callback that supplies the containers may first add to `containers[0].args` of an empty list.
    const blank = editable({ name: "main", image: "" });
    if (copy.containers.length === 0) copy.containers.push(blank);
    const changes = (await callback(copy, scope.commit.project, goal, goalEvent, context)) ?? {};
    const merged: GoalContainerSpec = { ...copy, ...withoutUndefined(changes) };
    if (!Array.isArray(merged.containers)) return merged;
    return { ...merged, containers: merged.containers.filter((one) => one !== blank || one.image !== "") };
  });
  checkRegistration(goal.uniqueName, spec);
  checkSpec(goal.uniqueName, spec, goal.details.secrets);
  return editableCopy(spec);
}

const withoutUndefined = <T extends object>(value: T): T =>
  Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as T;

function editable(container: GoalContainer): EditableContainerSpec["containers"][number] {
  const { args = [], env = [], volumeMounts = [] } = container;
  return { ...container, args, env, volumeMounts };
}

function editableCopy(registration: ContainerRegistration): EditableContainerSpec {
  const { name: _name, pushTest: _pushTest, callback: _callback, ...data } = registration;
  const { containers = [], volumes = [], ...files } = structuredClone(withoutUndefined(data));
  return { ...files, containers: containers.map(editable), volumes };
}

/** Gives each container its variables and its share of the goal's secrets. */
export function containerRun(
  { containers, volumes = [] }: GoalContainerSpec,
  scope: GoalScope,
): ContainerRun {
  const shared = sharedVariables(scope);
  const scheduled = containers.map((container, position): ScheduledContainer => {
    const wanted = container.secrets ?? (position === 0 ? Object.keys(scope.secrets) : []);
    const secrets = Object.fromEntries(
      Object.entries(scope.secrets).filter(([name]) => wanted.includes(name)),
    );
    const own = (container.env ?? []).map(({ name, value }) => [name, value] as const);
    const env = [...new Map([...shared, ...own])].filter(([name]) => !Object.hasOwn(secrets, name));
    return { ...container, secrets, env: env.map(([name, value]) => ({ name, value })) };
  });
  return { containers: scheduled as ContainerRun["containers"], volumes };
}

function sharedVariables({ env, invocation }: GoalScope): (readonly [string, string])[] {
  const { repo, sha, branch, goalSetId, tag } = invocation.goalEvent;
  const variables: Record<string, string | undefined> = {
    ATOMIST_WORKSPACE_ID: invocation.context.workspaceId,
    ATOMIST_SLUG: `${repo.owner}/${repo.name}`,
    ATOMIST_OWNER: repo.owner,
    ATOMIST_REPO: repo.name,
    ATOMIST_SHA: sha,
    ATOMIST_BRANCH: branch,
    ATOMIST_VERSION: /^v?(\d+\.\d+\.\d+([-+][\w.+-]+)?)$/.exec(tag?.name ?? "")?.[1],
    ATOMIST_GOAL_SET_ID: goalSetId,
    ATOMIST_GOAL: `${INPUT_DIR}/${GOAL_FILE}`,
    ATOMIST_RESULT: `${OUTPUT_DIR}/${RESULT_FILE}`,
    ATOMIST_PROJECT_DIR: HOME_DIR,
    ATOMIST_INPUT_DIR: INPUT_DIR,
    ATOMIST_OUTPUT_DIR: OUTPUT_DIR,
    // Git refuses a repository that belongs to another user, as this one may.
    GIT_CONFIG_COUNT: "1",
    GIT_CONFIG_KEY_0: "safe.directory",
    GIT_CONFIG_VALUE_0: HOME_DIR,
    ...env,
  };
  return Object.entries(variables).flatMap(([name, value]) => {
    if (!VARIABLE_NAME.test(name)) {
      throw new FinalFailure(`A container cannot have the variable ${JSON.stringify(name)}. Rename it.`);
    }
    return value === undefined ? [] : [[name, value] as const];
  });
}
