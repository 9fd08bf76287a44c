import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { Keyring } from "../secrets/keyring.js";
import { skillResolvers } from "./resolvers.js";

export function skillsFeature(hub: Hub): Feature {
  const keyring = new Keyring(hub);
  return { resolvers: skillResolvers(hub, keyring) };
}
