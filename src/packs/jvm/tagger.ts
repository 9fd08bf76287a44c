import type { Tagger } from "../../index.js";
import { GRADLE_BUILD, IsSpringBoot } from "./push-tests.js";

const GLOB_OF_TAG = { maven: "pom.xml", gradle: GRADLE_BUILD, java: "**/*.java", kotlin: "**/*.kt" };

/** For a Spring Boot project: `spring`, `spring-boot`, its build tools and its languages. */
export const springBootTagger: Tagger = async (project) => {
  if (!(await IsSpringBoot.predicate(project))) return { tags: [] };
  const tags = ["spring", "spring-boot"];
  for (const [tag, glob] of Object.entries(GLOB_OF_TAG)) {
    if ((await project.getFiles(glob)).length > 0) tags.push(tag);
  }
  return { tags };
};
