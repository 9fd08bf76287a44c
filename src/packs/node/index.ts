// open-sdm/packs/node

export { npmAuditAutofix } from "./audit.js";
export { bumpDependency, bumpDependencyTo, type Bump } from "./bump.js";
export { nodeGenerator, type NodeGeneratorParameters } from "./generator.js";
export { nodeBuild, nodeInstall, nodeScript, nodeTest } from "./goals.js";
export { updateLockfile } from "./lockfile.js";
export { IsNode } from "./manifest.js";
export { nodePack } from "./pack.js";
export { packageManagerOf, type PackageManager } from "./package-manager.js";
export { nodeTagger } from "./tagger.js";
