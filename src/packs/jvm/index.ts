// open-sdm/packs/jvm

export { checkstyleInspection, type CheckstyleInspection, type CheckstyleOptions } from "./checkstyle.js";
export { springBootGenerator } from "./generator.js";
export type { SpringBootGeneratorOptions, SpringBootGeneratorParameters } from "./generator.js";
export { mavenBuild, type MavenBuildOptions } from "./maven-build.js";
export { jvmPack, type JvmPackOptions } from "./pack.js";
export {
  HasSpringBootApplicationClass,
  IsMaven,
  IsSpringBoot,
  MaterialChangeToJavaRepo,
} from "./push-tests.js";
export { springBootTagger } from "./tagger.js";
export { tryToUpgradeSpringBootVersion, upgradeSpringBoot } from "./upgrade.js";
