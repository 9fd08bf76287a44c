// One machine for a whole organisation: Spring Boot services on Kubernetes, Maven libraries and Node projects.
import {
  AutoCodeInspection,
  Autofix,
  ImmaterialGoals,
  ToDefaultBranch,
  anySatisfied,
  createSoftwareDeliveryMachine,
  goals,
  isMaterialChange,
  not,
  tagRepo,
  whenPushSatisfies,
} from "open-sdm";
import {
  HasSpringBootApplicationClass,
  IsMaven,
  IsSpringBoot,
  MaterialChangeToJavaRepo,
  checkstyleInspection,
  mavenBuild,
  springBootGenerator,
  springBootTagger,
  tryToUpgradeSpringBootVersion,
} from "open-sdm/packs/jvm";
import { IsNode, nodeBuild, nodePack, nodeTest, npmAuditAutofix } from "open-sdm/packs/node";
import { HasK8sSpec, addK8sSpec, deployTo, offerK8sSpec, verifyStaging } from "./kubernetes.js";

const build = mavenBuild();
const staging = deployTo("staging");
const library = goals("library").plan(new AutoCodeInspection().with(checkstyleInspection()), build);
const service = goals("service")
  .plan(library)
  .plan(staging)
  .after(library)
  .plan(verifyStaging)
  .after(staging)
  .plan(deployTo("production", { preApproval: true }))
  .after(verifyStaging);

const audit = new Autofix().with(npmAuditAutofix);
const node = goals("node").plan(audit).plan(nodeBuild(), nodeTest()).after(audit);

const Matters = anySatisfied(MaterialChangeToJavaRepo, isMaterialChange({ directories: "k8s" }));

// The first rule that fits a push decides its goals.
const sdm = createSoftwareDeliveryMachine(
  { name: "organisation" },
  whenPushSatisfies(IsMaven, not(Matters)).itMeans("Nothing to build").setGoals(ImmaterialGoals),
  whenPushSatisfies(ToDefaultBranch, IsMaven, IsSpringBoot, HasSpringBootApplicationClass, HasK8sSpec)
    .itMeans("A service to deploy")
    .setGoals(service),
  whenPushSatisfies(IsMaven).itMeans("A library, or a service's branch").setGoals(library),
  whenPushSatisfies(IsNode).itMeans("A Node project").setGoals(node),
);

export default sdm
  .addFirstPushListener(tagRepo(springBootTagger))
  .addFirstPushListener(offerK8sSpec)
  .addCodeTransformCommand(addK8sSpec)
  .addCodeTransformCommand(tryToUpgradeSpringBootVersion)
  .addGeneratorCommand(
    springBootGenerator({ seedOwner: "acme", seedRepo: "spring-seed", groupId: "com.acme" }),
  )
  .addExtensionPacks(nodePack({ goals: false }));
