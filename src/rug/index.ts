// Rug projects: any project whose `.atomist/` folder holds editors, generators, reviewers and handlers.

export type { Rug, RugProblem } from "./archive/find-rugs.js";
export type { RugArchiveOptions } from "./archive/open.js";
export type { ScenarioResult } from "./features/run-features.js";
export { addRugs } from "./machine/add-rugs.js";
export type { FileChange } from "./model/draft.js";
export { loadRugArchive, type RugArchive } from "./rug-archive.js";
