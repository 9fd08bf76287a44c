import { integrationType, type IntegrationOf, type ParametersOf, type SkillInvocation } from "../../index.js";

export const npmRegistry = integrationType({
  name: "npm-registry",
  displayName: "npm registry",
  description: "A registry, and the token with which skills publish to it.",
  parameters: {
    url: {
      displayName: "Registry URL",
      pattern: /^https?:\/\/(?:[\w.-]+|\[[\da-f:]+\])(?::\d{1,5})?(?:\/[^\s?#]*)?$/i,
      validInput: "an http or https address, with no password in it",
    },
    scope: {
      displayName: "Scope",
      description:
        "Such as @acme. Its private packages are fetched with the token, as the lockfile lists them.",
      pattern: /^@[\w.-]+$/,
      validInput: "a scope such as @acme",
      required: false,
    },
  },
  secrets: {
    token: { displayName: "Token", pattern: /^[!-~]+$/, validInput: "the token alone, with no spaces" },
  },
});

export const parameters = {
  scripts: {
    displayName: "Scripts",
    description: "Run in this order, if the package has them.",
    type: "freeChoices",
    pattern: /^[^-]/,
    validInput: "names of scripts",
    required: false,
  },
  node: {
    displayName: "Node.js version",
    description:
      "Such as 22 or >=20.19. It must be installed on the machine. By default, the one on its PATH.",
    pattern: /^[\s<>=^~v]*\d[\d\s.x*<>=^~|-]*$/,
    validInput: "a version or a range, such as 22 or >=20.19",
    required: false,
  },
  publish: {
    displayName: "Publish",
    type: {
      options: [
        { value: "no", description: "Nothing" },
        { value: "default", description: "Tags and the default branch" },
        { value: "all", description: "Tags and all branches" },
      ],
    },
    defaultValue: "no",
  },
  access: {
    displayName: "Access",
    description: "By default, what the package's publishConfig or else the registry says.",
    type: { options: [{ value: "public" }, { value: "restricted" }] },
    required: false,
  },
  distTags: {
    displayName: "More dist-tags",
    description: "Beside latest for a release, and next for a prerelease.",
    type: "freeChoices",
    pattern: /^(?!v\d|x$|x\.)[a-z][\w.-]*$/i,
    validInput: "names that start with a letter and are no version range",
    required: false,
  },
  command: {
    displayName: "Set-up command",
    description: "Run by sh before the install.",
    control: "textarea",
    required: false,
  },
} as const;

export type RegistrySettings = IntegrationOf<typeof npmRegistry>;

export type BuildInvocation = SkillInvocation<
  ParametersOf<typeof parameters>,
  unknown,
  { registry: RegistrySettings | undefined }
>;
