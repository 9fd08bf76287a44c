import { AuthorizationV1Api } from "@kubernetes/client-node";
import { beforeAll, expect, test } from "@jest/globals";
import { readdirSync, readFileSync } from "node:fs";
import { request } from "node:https";
import { text } from "node:stream/consumers";
import { configure, container, kubernetesScheduler } from "../../src/index.js";
import { startTestMachine } from "../../src/testing/index.js";
import { eventually } from "../helpers/eventually.js";
import { testHub } from "../helpers/test-hub.js";
import { admin, core, newNamespace, shippedObjects } from "../machine/containers/cluster-kit.js";
import { startKubelet } from "../machine/containers/kubelet.js";
import { optionsOf } from "./command-line.js";

const objects = readdirSync("deploy/kubernetes").flatMap((file) => shippedObjects(file));
const find = (kind: string, name: string) =>
  objects.find((object) => object.kind === kind && object.metadata.name === name);
const [hubs, machines] = [find("Deployment", "sdm-hub"), find("Deployment", "sdm-machine")];

/** Not by the client library, which drops the fields that it does not know. */
function create(object, query = ""): Promise<string> {
  const { apiVersion, kind, metadata } = object;
  const plural = kind.toLowerCase().replace(/y$/, "ie").replace(/ss$/, "sse") + "s";
  const place = metadata.namespace ? `namespaces/${metadata.namespace}/` : "";
  const { server, caFile } = admin.getCurrentCluster();
  const url = `${server}/${apiVersion === "v1" ? "api" : "apis"}/${apiVersion}/${place}${plural}?fieldValidation=Strict${query}`;
  const headers = {
    authorization: `Bearer ${admin.getCurrentUser().token}`,
    "content-type": "application/json",
  };
  return new Promise((resolve, reject) => {
    request(url, { method: "POST", headers, ca: readFileSync(caFile) }, async (answer) => {
      const body = await text(answer);
      resolve(answer.statusCode === 201 ? (answer.headers.warning ?? "created") : body);
    })
      .on("error", reject)
      .end(JSON.stringify(object));
  });
}

beforeAll(async () => {
  for (const object of objects) expect([object.kind, await create(object)]).toEqual([object.kind, "created"]);
});

test("the Pods pass the restricted standard, and a misspelt field or a laxer Pod would not pass", async () => {
  for (const { metadata, spec } of [hubs, machines]) {
    const pod = { apiVersion: "v1", kind: "Pod", metadata, spec: spec.template.spec };
    const tried = (more: object) => create({ ...pod, spec: { ...pod.spec, ...more } }, "&dryRun=All");
    await eventually(async () => expect(await tried({})).toBe("created"));
    expect(await tried({ securityContext: {} })).toContain("restricted");
    expect(await tried({ nodeSelecter: {} })).toContain("unknown field");
  }
});

test("the arguments are sdm's, each has time to drain, and a hub without its store lives but is not ready", async () => {
  const [hubContainer] = hubs.spec.template.spec.containers;
  const { port, drain } = optionsOf(hubContainer.args);
  expect(port).toBe(hubContainer.ports[0].containerPort);
  expect(drain).toBeLessThan(hubs.spec.template.spec.terminationGracePeriodSeconds);
  const { containers, terminationGracePeriodSeconds } = machines.spec.template.spec;
  const { grace, slots } = optionsOf(containers[0].args);
  expect(grace).toBeLessThan(terminationGracePeriodSeconds);
  const [{ external }] = find("HorizontalPodAutoscaler", "sdm-machine").spec.metrics;
  expect(Number(external.target.averageValue)).toBe(slots);

  const hub = await testHub();
  expect(await (await hub.get("/metrics")).text()).toContain(`# TYPE ${external.metric.name} gauge`);
  const probe = async (name: string) => (await fetch(hub.url + hubContainer[name].httpGet.path)).status;
  const probes = () => Promise.all(["startupProbe", "livenessProbe", "readinessProbe"].map(probe));
  expect(await probes()).toEqual([200, 200, 200]);
  hub.store.check = () => Promise.reject(new Error("The database is down."));
  expect(await probes()).toEqual([200, 200, 503]);
});

test("the machine's account has its rights only where Jobs run", async () => {
  const user = "system:serviceaccount:sdm-machines:sdm-machine";
  const may = async (namespace: string) => {
    const resourceAttributes = { namespace, verb: "create", group: "batch", resource: "jobs" };
    const review = { body: { spec: { user, resourceAttributes } } };
    return (await admin.makeApiClient(AuthorizationV1Api).createSubjectAccessReview(review)).status.allowed;
  };
  const jobs = machines.spec.template.spec.containers[0].env.find(({ name }) => name === "SDM_JOB_NAMESPACE");
  await eventually(async () => expect(await may(jobs.value)).toBe(true));
  expect([await may("sdm"), await may("sdm-machines"), await may("default")]).toEqual([false, false, false]);
});

test("the scheduler uses every right of its Role, and asks for no other", async () => {
  const { namespace, kubeconfig } = await newNamespace();
  const kubelet = await startKubelet(namespace);
  await using _kubelet = { [Symbol.asyncDispose]: () => kubelet.stop() };
  let startTimeoutSeconds = 600;
  const scheduler = (goal, run) => (invocation) =>
    kubernetesScheduler({ image: "open-sdm:test", kubeconfig, startTimeoutSeconds })(goal, run)(invocation);
  const containers = [{ name: "main", image: "busybox:1", args: ["true"] }];
  await using sdm = await startTestMachine(
    configure(() => ({ all: { goals: container("job", { containers }, { scheduler }) } })),
  );
  expect((await sdm.push({ a: "1" })).states).toEqual({ job: "success" });
  // Events are read only to say why a Job has no Pod.
  const quota = { metadata: { name: "none" }, spec: { hard: { pods: "0" } } };
  await core.createNamespacedResourceQuota({ namespace, body: quota });
  startTimeoutSeconds = 1;
  expect((await sdm.push({ a: "2" })).states).toEqual({ job: "failure" });

  const granted = find("Role", "sdm-machine").rules.flatMap(({ resources, verbs }) =>
    resources.flatMap((resource) => verbs.map((verb) => `${verb} ${resource}`)),
  );
  await eventually(() => {
    const asked = readFileSync(process.env.TEST_KUBE_AUDIT_LOG, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
      .filter(({ user }) => user.username === `system:serviceaccount:${namespace}:sdm-machine`)
      .map(
        ({ verb, objectRef }) =>
          `${verb} ${[objectRef.resource, objectRef.subresource].filter(Boolean).join("/")}`,
      );
    expect(new Set(asked)).toEqual(new Set(granted));
  });
});
