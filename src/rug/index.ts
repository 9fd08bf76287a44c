// Rug projects: any project whose `.atomist/` folder holds editors, generators, reviewers and handlers.

export { addRugs } from "./machine/add-rugs.js";
export { loadRugArchive, type RugArchive, type RugValues } from "./rug-archive.js";
export { RUG_VERSION, type RugArchiveOptions } from "./archive/open.js";
export type { RugKind } from "./api/decorators.js";
export type { RugFunction } from "./archive/extensions.js";
export type { Rug, RugProblem } from "./archive/find-rugs.js";
export type { Requirement, RugManifest } from "./archive/manifest.js";
export type { ScenarioResult } from "./features/run-features.js";
export type { FileChange } from "./model/draft.js";

export { parseVersionRange, type VersionRange } from "./archive/ranges.js";
export { compareVersions } from "./archive/versions.js";
