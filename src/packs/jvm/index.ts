// open-sdm/packs/jvm

export { checkstyleInspection, type CheckstyleInspection } from "./checkstyle.js";
export { springBootGenerator } from "./generator.js";
export type { SpringBootGeneratorParameters } from "./generator.js";
export { mavenBuild } from "./maven-build.js";
export { jvmPack } from "./pack.js";
export {
  HasSpringBootApplicationClass,
  IsMaven,
  IsSpringBoot,
  MaterialChangeToJavaRepo,
} from "./push-tests.js";
export { springBootTagger } from "./tagger.js";
export { tryToUpgradeSpringBootVersion, upgradeSpringBoot } from "./upgrade.js";
