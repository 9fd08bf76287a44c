export { cachePut, cacheRemove, cacheRestore, type GoalCacheOptions } from "./cache-listeners.js";
export type { CacheConfiguration, GoalCache } from "./cache-settings.js";
export { CompressingGoalCache } from "./compressing-goal-cache.js";
export type { DependencyCache, FileDetails, FilePattern, GoalOutput } from "./file-details.js";
export type { SdmSettings } from "../config/configuration.js";
