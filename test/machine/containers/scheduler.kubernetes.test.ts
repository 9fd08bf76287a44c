import { afterEach, beforeEach, describe, expect, test } from "@jest/globals";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { configure, container, kubernetesScheduler, script } from "../../../src/index.js";
import { startTestMachine } from "../../../src/testing/index.js";
import { eventually } from "../../helpers/eventually.js";
import { batch, core, newNamespace } from "./cluster-kit.js";
import { expectCrashToBeCleared } from "./crash.js";
import { startKubelet } from "./kubelet.js";
import { newVolume } from "./plain-process.js";
import { containerScenarios, kitFor, printed } from "./scenarios.js";

let place: Awaited<ReturnType<typeof newNamespace>>;
beforeEach(async () => void (place = await newNamespace()));

const schedulerWith = (options) => (goal, run) => (invocation) => {
  const hubUrl = new URL(invocation.progressLog.url).origin;
  const scheduler = kubernetesScheduler({
    image: "open-sdm:test",
    kubeconfig: place.kubeconfig,
    hubUrl,
    ...options,
  });
  return scheduler(goal, run)(invocation);
};

async function everything() {
  const here = { namespace: place.namespace };
  const lists = [
    batch.listNamespacedJob(here),
    core.listNamespacedPod(here),
    core.listNamespacedSecret(here),
  ];
  const [jobs, pods, secrets] = (await Promise.all(lists)).map(({ items }) => items);
  return { jobs, pods, secrets };
}

const backend = {
  image: "busybox:1",
  scheduler: () => schedulerWith({}),
  leftovers: async () =>
    Object.values(await everything()).flatMap((items) => items.map((item) => item.metadata.name)),
};
const { sh, machineOf } = kitFor(backend);

describe("with a node", () => {
  let kubelet: Awaited<ReturnType<typeof startKubelet>>;
  beforeEach(async () => void (kubelet = await startKubelet(place.namespace)));
  afterEach(() => kubelet.stop());

  containerScenarios(backend);

  test("with sdm.cache.path, a Job's outputs reach any goal, and what a Job cannot read is explained", async () => {
    const output = (...names) =>
      names.map((directory) => ({ classifier: directory, pattern: { directory } }));
    const goals = [
      script("local", "mkdir lib both", { output: output("lib", "both") }),
      container("job", { containers: [sh("mkdir dist both")], output: output("dist", "both") }),
      [
        script("fromJob", "ls dist lib", { input: ["dist", "lib"] }),
        script("unclear", "true", { input: ["both"] }),
        container("jobFromJob", { containers: [sh("ls dist")], input: ["dist"] }),
        container("jobFromLocal", { containers: [sh("true")], input: ["lib"] }),
      ],
    ];
    const settings = { containerScheduler: schedulerWith({}), cache: { path: newVolume() } };
    await using sdm = await startTestMachine(configure(() => ({ all: { goals } }), { sdm: settings }));
    const run = await sdm.push({ a: "1" });
    expect(run.states).toMatchObject({ fromJob: "success", jobFromJob: "success" });
    expect(run.goal("unclear").description).toContain("another goal one in sdm.cache.path");
    expect(run.goal("jobFromLocal").description).toMatch(/"lib".*sdm.cache.path.*Remove that setting/);
  });

  test("a dropped watch and log resume, with each line once", async () => {
    const go = join(newVolume(), "go");
    const main = sh(`seq 500; until test -e ${go}; do sleep 0.1; done; seq 501 1000; printf end`);
    await using sdm = await machineOf(container("long", { containers: [main] }));
    const run = await sdm.push({ a: "1" }, { wait: false });
    await printed(run, "long", "\n500\n");

    place.line.cut();
    await printed(run, "long", "Trying again. Cannot list Pods");
    writeFileSync(go, "");
    await eventually(async () => expect((await everything()).pods[0].status.phase).toBe("Succeeded"));
    place.line.mend();

    expect((await run.settled()).states).toEqual({ long: "success" });
    const lines = (await run.logOf("long")).split("\n").filter((line) => /^(\d+|end)$/.test(line));
    expect(lines).toEqual([...Array.from({ length: 1000 }, (_, index) => String(index + 1)), "end"]);
  });

  test("a goal whose Pod is deleted fails, and ends only when its containers have", async () => {
    const main = sh("trap 'sleep 1; exit' TERM; echo working; while :; do sleep 0.1 || :; done");
    await using sdm = await machineOf(container("long", { containers: [main] }));
    const run = await sdm.push({ a: "1" }, { wait: false });
    await printed(run, "long", "working");
    await core.deleteNamespacedPod({
      namespace: place.namespace,
      name: (await everything()).pods[0].metadata.name,
    });
    expect((await run.settled()).goal("long").description).toBe("Its Pod was deleted");
    expect(kubelet.isBusy()).toBe(false);
  });

  test("a machine in a cluster uses Jobs unasked, and removes only those that its own crash left", () => {
    const env = {
      KUBERNETES_SERVICE_HOST: "127.0.0.1",
      KUBECONFIG: place.kubeconfig,
      SDM_JOB_IMAGE: "open-sdm:test",
    };
    return expectCrashToBeCleared(
      { ...env, DOCKER_HOST: `unix://${newVolume()}/none.sock` },
      backend.leftovers,
    );
  }, 120_000);
});

test("secrets and the attempt's token are in a Secret that the Job owns, and only our steps mount the token", async () => {
  const scheduler = schedulerWith({
    pod: { nodeSelector: { pool: "builds" } },
    container: { resources: { limits: { memory: "1Gi" } } },
  });
  const containers = [sh("true"), sh("true", { name: "db" })];
  await using sdm = await machineOf(
    container("Deploy it", { containers }, { scheduler, secrets: ["TOKEN"], timeoutSeconds: 300 }),
    {
      secrets: { TOKEN: "made-up token" },
    },
  );
  const run = await sdm.push({ a: "1" }, { wait: false, branch: "feature/ünïcode" });
  await eventually(async () => expect(await backend.leftovers()).toHaveLength(3));
  const {
    jobs: [job],
    pods: [pod],
    secrets: [secret],
  } = await everything();

  const stored = (key) => Buffer.from(secret.data[key], "base64").toString();
  expect(stored("env.TOKEN")).toBe("made-up token");
  expect(secret.metadata.ownerReferences).toMatchObject([{ kind: "Job", uid: job.metadata.uid }]);
  expect(JSON.stringify([job, pod])).not.toContain("made-up");
  expect(JSON.stringify([job, pod])).not.toContain(JSON.parse(stored("sdm-fetch")).files.token);
  expect(job.spec).toMatchObject({ backoffLimit: 0, activeDeadlineSeconds: 360 });
  expect(job.metadata.annotations["open-sdm.branch"]).toBe("feature/ünïcode");
  expect(pod.spec).toMatchObject({
    nodeSelector: { pool: "builds" },
    hostAliases: [{ hostnames: ["main", "db"] }],
  });

  const [, db, main] = pod.spec.initContainers;
  expect(main.resources.limits).toEqual({ memory: "1Gi" });
  for (const { volumeMounts } of [db, main]) {
    expect(volumeMounts.map(({ mountPath }) => mountPath)).toEqual([
      "/atm/home",
      "/atm/input",
      "/atm/output",
    ]);
  }

  await batch.deleteNamespacedJob({
    namespace: place.namespace,
    name: job.metadata.name,
    propagationPolicy: "Background",
  });
  expect((await run.settled()).goal("Deploy-it").state).toBe("failure");
  await eventually(async () => expect(await backend.leftovers()).toEqual([]));
});

test("a Job that a quota leaves without a Pod fails with that reason", async () => {
  const quota = { metadata: { name: "none" }, spec: { hard: { pods: "0" } } };
  await core.createNamespacedResourceQuota({ namespace: place.namespace, body: quota });
  await using sdm = await machineOf(
    container("test", { containers: [sh("true")] }, { scheduler: schedulerWith({ startTimeoutSeconds: 3 }) }),
  );
  expect((await sdm.push({ a: "1" })).goal("test").description).toMatch(
    /^Its Pod did not start in 3 s: .*quota/,
  );
  await eventually(async () => expect(await backend.leftovers()).toEqual([]));
});

test("what the cluster refuses, or a Job cannot do, fails the goal with the reason", async () => {
  const goalWith = (name, options, more = {}) =>
    container(name, { containers: [sh("true")], ...more }, { scheduler: schedulerWith(options) });
  await using sdm = await machineOf([
    [
      goalWith("rights", { namespace: "default" }),
      goalWith("invalid", { pod: { dnsPolicy: "Whatever" } }),
      goalWith("misspelt", { pod: { nodeSelecter: { pool: "builds" } } }),
      goalWith("image", { image: undefined }),
      goalWith("hub", { hubUrl: undefined }, { input: ["dist"] }),
      goalWith("listener", {}).withProjectListener({ name: "tidy", listener() {} }),
    ],
  ]);
  const run = await sdm.push({ a: "1" });
  expect(run.goal("rights").description).toMatch(/^Cannot create a Job in namespace default: .*forbidden/);
  expect(await run.logOf("rights")).not.toContain("Cannot remove");
  expect(run.goal("invalid").description).toContain("dnsPolicy");
  expect(run.goal("misspelt").description).toContain("nodeSelecter");
  expect(run.goal("image").description).toContain("SDM_JOB_IMAGE");
  expect(run.goal("hub").description).toContain("SDM_JOB_HUB_URL");
  expect(run.goal("listener").description).toContain('"tidy" cannot run');
  expect(await backend.leftovers()).toEqual([]);
});
