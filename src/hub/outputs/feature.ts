import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";

export function outputsFeature(_hub: Hub): Feature {
  return {};
}
