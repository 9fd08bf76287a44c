import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";

export function secretsFeature(_hub: Hub): Feature {
  return {};
}
