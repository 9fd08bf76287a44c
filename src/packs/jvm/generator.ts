import { GitHubRepoRef, SdmError, generator } from "../../index.js";
import type { AfterAction, CommandDetails, GeneratorRegistration, Seed } from "../../index.js";
import { setCoordinates } from "./coordinates.js";
import { renameClass, renamePackage } from "./rename.js";
import { findApplicationClass } from "./sources.js";

export interface SpringBootGeneratorOptions extends Partial<CommandDetails> {
  /** With `seedRepo`, a repository on your forge. */
  seedOwner?: string;
  seedRepo?: string;
  /** Any other seed. */
  startingPoint?: Seed;
  /** The default of that parameter. */
  groupId?: string;
  afterAction?: AfterAction | readonly AfterAction[];
}

export interface SpringBootGeneratorParameters {
  groupId: string;
  artifactId: string | undefined;
  version: string;
  rootPackage: string | undefined;
  serviceClassName: string | undefined;
}

const MAVEN_ID = { pattern: /^\w[\w.-]*$/, validInput: 'letters, digits and "_.-"' };

/** Words that Java or Kotlin does not allow in a package's name. */
const RESERVED = `abstract as assert boolean break byte case catch char class const continue default do double
  else enum extends false final finally float for fun goto if implements import in instanceof int interface is
  long native new null object package private protected public return short static strictfp super switch
  synchronized this throw throws transient true try typealias typeof val var void volatile when while`.split(
  /\s+/,
);
const SEGMENT = `(?!(${RESERVED.join("|")})\\b)[a-z_]\\w*`;

/** Starts a service from a seed, with coordinates, a package and an application class of its own. */
export function springBootGenerator(
  options: SpringBootGeneratorOptions,
): GeneratorRegistration<SpringBootGeneratorParameters> {
  const { seedOwner, seedRepo, startingPoint, groupId, ...details } = options;
  const seed = startingPoint ?? (seedOwner && seedRepo && new GitHubRepoRef(seedOwner, seedRepo));
  if (!seed)
    throw new SdmError("config", "springBootGenerator needs seedOwner and seedRepo, or startingPoint.");

  return generator({
    name: "spring-boot-service",
    intent: "create spring",
    ...details,
    startingPoint: seed,
    parameters: {
      groupId: { ...MAVEN_ID, type: "string", defaultValue: groupId },
      artifactId: { ...MAVEN_ID, required: false, description: "By default the repository's name" },
      version: { ...MAVEN_ID, defaultValue: "0.1.0-SNAPSHOT" },
      rootPackage: {
        required: false,
        pattern: new RegExp(`^${SEGMENT}(\\.${SEGMENT})*$`),
        validInput: "a package, such as com.acme.cart",
        description: "By default the group and the artifact",
      },
      serviceClassName: {
        required: false,
        pattern: /^[A-Z]\w*$/,
        validInput: "a class's name, such as Cart",
        description: 'What goes before "Application" in the name of the main class',
      },
    },
    async transform(project, { parameters }) {
      const { groupId, version, artifactId = project.id.repo } = parameters;
      const { rootPackage = packageFor(groupId, artifactId), serviceClassName = classFor(artifactId) } =
        parameters;
      const application = await findApplicationClass(project);
      if (!application?.package) {
        throw new SdmError("config", "The seed needs a class with @SpringBootApplication, in a package.");
      }
      const className = `${serviceClassName.replace(/Application$/, "")}Application`;
      await renameClass(project, application.package, application.name, className);
      await renamePackage(project, application.package, rootPackage);
      const description = parameters["target.description"];
      await setCoordinates(project, { groupId, artifactId, version, description });
    },
  });
}

function packageFor(groupId: string, artifactId: string): string {
  return [...groupId.split("."), artifactId]
    .map((part) => part.toLowerCase().replaceAll(/[^a-z\d]/g, ""))
    .filter(Boolean)
    .map((part) => (/^\d/.test(part) || RESERVED.includes(part) ? `_${part}` : part))
    .join(".");
}

function classFor(artifactId: string): string {
  const name = artifactId.replaceAll(/(?:^|[^a-z\d]+)([a-z\d]?)/gi, (_, first: string) =>
    first.toUpperCase(),
  );
  return /^\d/.test(name) ? `Service${name}` : name;
}
