import { skill, type ExecuteGoalResult, type ParametersOf, type SkillInvocation } from "../index.js";

const parameters = {
  image: {
    displayName: "Image",
    description: "Such as alpine:3.22.",
    pattern: /^\w\S*$/,
    validInput: "an image's name",
  },
  command: {
    displayName: "Command",
    description:
      "Run by sh in the image, among the commit's files. Without it, the image's own command runs.",
    required: false,
    control: "textarea",
  },
  args: {
    displayName: "Arguments",
    description: "For the image's own command, or as $1, $2 and so on for yours.",
    type: "freeChoices",
    required: false,
  },
  env: { displayName: "Variables", ...variables("One NAME=value on each line.") },
} as const;

const secrets = {
  secretEnv: {
    displayName: "Secret variables",
    ...variables("One NAME=value on each line. Masked in logs."),
  },
} as const;

function variables(description: string) {
  const pattern = /^(?:(?:[A-Za-z_]\w*=.*)?\r?\n)*(?:[A-Za-z_]\w*=.*)?$/;
  return {
    description,
    pattern,
    validInput: "lines like NAME=value",
    required: false,
    control: "textarea",
  } as const;
}

const entriesOf = (lines = ""): [string, string][] =>
  [...lines.matchAll(/^(\w+)=(.*)$/gm)].map(([, name, value]) => [name!, value!]);

function run(
  invocation: SkillInvocation<ParametersOf<typeof parameters>, ParametersOf<typeof secrets>, unknown>,
): Promise<ExecuteGoalResult | void> {
  const { image, command, args, env } = invocation.parameters;
  const plain = new Map([["SDM_EVENT", JSON.stringify(invocation.event)], ...entriesOf(env)]);
  const main = {
    name: "main",
    image,
    command: command ? ["sh", "-ec", command.replaceAll("\r\n", "\n"), "sh"] : undefined,
    args,
    env: [...plain].map(([name, value]) => ({ name, value })),
  };
  return invocation.runContainers(
    { containers: [main] },
    Object.fromEntries(entriesOf(invocation.secrets.secretEnv)),
  );
}

export const containerRun = skill({
  name: "container-run",
  displayName: "Container Run",
  description: "Runs any image on an event, with the commit's files.",
  parameters,
  secrets,
  on: { push: run, tag: run, release: run, pull_request: run, issue: run, schedule: run },
  defaultEvents: ["push"],
});
