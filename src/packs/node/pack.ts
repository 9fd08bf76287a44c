import { goals, tagRepo, whenPushSatisfies, type ExtensionPack } from "../../index.js";
import { bumpDependency } from "./bump.js";
import { nodeGenerator, type NodeGeneratorOptions } from "./generator.js";
import { nodeBuild, nodeTest } from "./goals.js";
import { IsNode } from "./manifest.js";
import { nodeTagger } from "./tagger.js";

export interface NodePackOptions {
  /** False leaves the rules to you. By default, a Node project is built and then tested. */
  goals?: boolean;
  generator?: NodeGeneratorOptions;
}

/** Builds and tests Node projects, tags new ones, and adds `bump-dependency`. */
export function nodePack({ goals: withGoals = true, generator }: NodePackOptions = {}): ExtensionPack {
  const build = nodeBuild();
  const delivery = goals("node").plan(build).plan(nodeTest()).after(build);
  return {
    name: "node",
    goalContributions: withGoals ? whenPushSatisfies(IsNode).itMeans("Node project").setGoals(delivery) : [],
    configure(sdm) {
      sdm.addCodeTransformCommand(bumpDependency).addFirstPushListener(tagRepo(nodeTagger));
      if (generator) sdm.addGeneratorCommand(nodeGenerator(generator));
    },
  };
}
