import { SdmError, codeTransform, editModes, makeBuildAware } from "../../index.js";
import type { CodeTransformRegistration, Project } from "../../index.js";
import { definitionsOf, propertiesNamed, readPoms, springBootReferences } from "./pom.js";
import { IsMaven } from "./push-tests.js";
import { select } from "./xml.js";

/** Such as `3.4.1`, `4.0.0-RC1` or `2.1.0.RELEASE`. */
const VERSION = /^(\d+)\.(\d+)\.(\d+)(?:[.-](?:BUILD-)?(M|RC|SNAPSHOT|RELEASE)(\d*))?$/;
const STAGES = ["M", "RC", "SNAPSHOT", "RELEASE"];

function rankOf(version: string): number[] | undefined {
  const [, major, minor, patch, stage = "RELEASE", count = 0] = VERSION.exec(version) ?? [];
  return major === undefined ? undefined : [major, minor, patch, STAGES.indexOf(stage), count].map(Number);
}

/** Moves Spring Boot's parent, BOM, plugin and artifacts up to a version. A later version stays. */
export async function upgradeSpringBoot(project: Project, version: string): Promise<void> {
  const wanted = rankOf(version);
  if (!wanted) throw new SdmError("usage", `"${version}" is not a version of Spring Boot, such as 3.4.1.`);
  const poms = await readPoms(project);
  const versions = [
    ...springBootReferences(poms).flatMap(({ pom, element }) =>
      select(element, "version").map((element) => ({ pom, element })),
    ),
    // A parent from elsewhere may read it.
    ...propertiesNamed(poms, "spring-boot.version"),
  ];
  const places = versions.flatMap((place) => definitionsOf(place, poms));
  const [outside] = places.length === 0 ? versions : [];
  if (outside) {
    const what = `${outside.pom.file.path} takes Spring Boot's version from ${outside.element.text.trim()}`;
    throw new SdmError("not-found", `${what}, which this repository does not set. Upgrade its parent.`);
  }

  for (const { pom, element } of places) {
    const current = element.text.trim();
    const rank = rankOf(current);
    if (!rank) {
      throw new SdmError("invalid", `${pom.file.path} has Spring Boot "${current}". Upgrade that by hand.`);
    }
    const gap = wanted.map((part, index) => part - rank[index]!).find((difference) => difference !== 0) ?? 0;
    if (gap > 0) pom.setText(element, version);
  }
  for (const pom of poms) await pom.save();
}

/** A dry run: a branch that builds gets a pull request, and one that does not gets an issue. */
export const tryToUpgradeSpringBootVersion: CodeTransformRegistration<{ desiredBootVersion: string }> =
  makeBuildAware(
    codeTransform({
      name: "upgrade-spring-boot",
      intent: "try to upgrade spring boot",
      description: "Upgrades Spring Boot in Maven projects",
      parameters: { desiredBootVersion: { pattern: VERSION, validInput: "a version, such as 3.4.1" } },
      projectTest: IsMaven.predicate,
      transform: (project, { parameters }) => upgradeSpringBoot(project, parameters.desiredBootVersion),
      transformPresentation: ({ parameters: { desiredBootVersion: version } }) =>
        new editModes.PullRequest(`spring-boot-${version}`, `Upgrade Spring Boot to ${version}`),
    }),
  );
