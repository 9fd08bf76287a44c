// What is this organisation's own: how a service gets onto its cluster.
import { actionableButton, codeTransform, editModes, hasFile, script, verifyEndpoint } from "open-sdm";
import type { GoalDetails, PushListener } from "open-sdm";
import { HasSpringBootApplicationClass } from "open-sdm/packs/jvm";

const SPEC = "k8s/deployment.yaml";

export const HasK8sSpec = hasFile(SPEC);

/** The service's own build is expected to have pushed an image, tagged with the commit. */
export const deployTo = (environment: string, details?: GoalDetails) =>
  script(`deploy-${environment}`, `sed "s/COMMIT/$SDM_SHA/" ${SPEC} | kubectl apply -n ${environment} -f -`, {
    environment,
    deploys: true,
    ...details,
  });

export const verifyStaging = verifyEndpoint("verify-staging", {
  url: ({ id }) => `${process.env.STAGING_URL ?? "https://staging.example.com"}/${id.repo}/actuator/health`,
  minTimeout: 3000,
  maxTimeout: 5000,
});

export const addK8sSpec = codeTransform({
  name: "add-k8s-spec",
  intent: "add kubernetes spec",
  projectTest: async (project) => !(await project.hasFile(SPEC)),
  transform: (project) => project.addFile(SPEC, deploymentOf(project.id.repo.toLowerCase())),
  transformPresentation: () => new editModes.PullRequest("add-k8s-spec", "Deploy to Kubernetes"),
});

export const offerK8sSpec: PushListener = async ({ id, project, addressChannels }) => {
  if ((await project.hasFile(SPEC)) || !(await HasSpringBootApplicationClass.predicate(project))) return;
  const button = actionableButton({ text: "Add one" }, addK8sSpec.name, {
    "targets.repo": `${id.owner}/${id.repo}`,
  });
  const text = `${id.repo} is a service with no Kubernetes spec, so it will not be deployed.`;
  await addressChannels({ text, attachments: [{ fallback: text, actions: [button] }] });
};

const deploymentOf = (name: string): string => `apiVersion: apps/v1
kind: Deployment
metadata: { name: "${name}" }
spec:
  selector: { matchLabels: { app: "${name}" } }
  template:
    metadata: { labels: { app: "${name}" } }
    spec:
      containers: [{ name: app, image: "registry.example.com/${name}:COMMIT" }]
`;
