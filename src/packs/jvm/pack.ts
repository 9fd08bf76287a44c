import { tagRepo, whenPushSatisfies, type ExtensionPack } from "../../index.js";
import { checkstyleInspection, type CheckstyleOptions } from "./checkstyle.js";
import { springBootGenerator, type SpringBootGeneratorOptions } from "./generator.js";
import { mavenBuild } from "./maven-build.js";
import { IsMaven } from "./push-tests.js";
import { springBootTagger } from "./tagger.js";
import { tryToUpgradeSpringBootVersion } from "./upgrade.js";

export interface JvmPackOptions {
  /** False leaves the rules to you. By default, a Maven project is built. */
  goals?: boolean;
  generator?: SpringBootGeneratorOptions;
  checkstyle?: CheckstyleOptions;
}

/** Builds Maven projects, tags new Spring Boot ones, and adds `upgrade-spring-boot` and `checkstyle`. */
export function jvmPack({ goals = true, generator, checkstyle }: JvmPackOptions = {}): ExtensionPack {
  return {
    name: "jvm",
    goalContributions: goals
      ? whenPushSatisfies(IsMaven).itMeans("Maven project").setGoals(mavenBuild())
      : [],
    configure(sdm) {
      sdm
        .addCodeTransformCommand(tryToUpgradeSpringBootVersion)
        .addCodeInspectionCommand(checkstyleInspection(checkstyle))
        .addFirstPushListener(tagRepo(springBootTagger));
      if (generator) sdm.addGeneratorCommand(springBootGenerator(generator));
    },
  };
}
