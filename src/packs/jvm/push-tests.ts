import { hasFile, isMaterialChange, predicatePushTest } from "../../index.js";
import type { PredicatePushTest, PushTest } from "../../index.js";
import { SPRING_BOOT, readPoms, springBootReferences } from "./pom.js";
import { findApplicationClass, withoutComments } from "./sources.js";

export const GRADLE_BUILD = "build.gradle{,.kts}";

export const IsMaven: PredicatePushTest = predicatePushTest("IsMaven", hasFile("pom.xml").predicate);

/** A POM has Spring Boot as its parent, a dependency or a plugin, or else the top Gradle build names it. */
export const IsSpringBoot: PredicatePushTest = predicatePushTest("IsSpringBoot", async (project) => {
  if (springBootReferences(await readPoms(project)).length > 0) return true;
  for (const build of await project.getFiles(GRADLE_BUILD)) {
    if (withoutComments(await build.getContent()).includes(SPRING_BOOT)) return true;
  }
  return false;
});

export const HasSpringBootApplicationClass: PredicatePushTest = predicatePushTest(
  "HasSpringBootApplicationClass",
  async (project) => (await findApplicationClass(project)) !== undefined,
);

/** Sources, resources or the build's own files changed. */
export const MaterialChangeToJavaRepo: PushTest = isMaterialChange({
  extensions: ["java", "kt", "kts", "groovy", "scala", "gradle", "xml", "properties"],
  globs: ["**/src/**", "{.mvn,gradle}/**", "{mvnw,gradlew,Dockerfile}"],
});
