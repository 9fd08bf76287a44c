import { expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { jobManifest } from "../../../src/machine/containers/kubernetes/manifests.js";
import { verdictOf } from "../../../src/machine/containers/kubernetes/pod-verdict.js";
import { serveRepo } from "../../git/fixtures.js";
import { gitRepo } from "../../helpers/git-repo.js";
import { sdm, spawnProgram } from "../../helpers/sdm-process.js";
import { tempDir } from "../../helpers/temp-dir.js";

const run = { containers: [{ name: "main" }, { name: "db" }], volumes: [] } as never;
const statuses = (states) => ({
  initContainerStatuses: Object.entries(states).map(([name, state]) => ({ name, image: "a:1", state })),
});
const killed = { terminated: { exitCode: 137 } };

test.each([
  [
    statuses({ main: { terminated: { exitCode: 137, reason: "OOMKilled" } } }),
    "Container main ran out of memory",
  ],
  [statuses({ main: killed }), "Container main exited with code 137"],
  [
    { ...statuses({ main: killed }), phase: "Failed", reason: "Evicted", message: "Disk is low" },
    "Its Pod failed: Evicted: Disk is low",
  ],
  [
    statuses({ db: { waiting: { reason: "ImagePullBackOff", message: "Back-off" } } }),
    "Cannot pull a:1: Back-off",
  ],
  [
    statuses({ main: { waiting: { reason: "CreateContainerConfigError", message: "Runs as root" } } }),
    "Cannot start container main: Runs as root",
  ],
  [statuses({ main: { running: {} }, db: killed }), undefined],
  [statuses({ main: { running: {} }, db: { waiting: { reason: "RunContainerError" } } }), undefined],
  [statuses({ main: { waiting: { reason: "PodInitializing" } } }), undefined],
])("a Pod with status %j ends its goal with %j", (status, message) => {
  expect(verdictOf({ status } as never, run)).toEqual(
    message && { kind: "failed", result: expect.objectContaining({ message }) },
  );
});

test("a Pod's fetch uses its git credentials, and leaves them where no container can read them", async () => {
  const repo = gitRepo({ "dir/a": "1" });
  const password = "made-up-password";
  const { remote } = await serveRepo(repo.dir, password);
  const fetchWith = async (credentials) => {
    const [root, state, file] = [tempDir(), tempDir(), join(tempDir(), "step.json")];
    for (const folder of ["home", "input", "output"]) mkdirSync(join(root, folder));
    const goalEvent = { sha: repo.head(), branch: "main", push: { repo: { id: "shop" } } };
    writeFileSync(
      file,
      JSON.stringify({ url: remote.url, credentials, ref: "refs/heads/main", goalEvent, files: {} }),
    );
    return { root, ...(await sdm(["job", "fetch", file, root, state])) };
  };

  expect((await fetchWith(undefined)).stderr).toContain("the credentials allow it");
  const { root, code } = await fetchWith({ username: "bot", password });
  expect(code).toBe(0);
  expect(readFileSync(join(root, "home/dir/a"), "utf8")).toBe("1");
  expect(statSync(join(root, "home/dir/a")).mode & 0o777).toBe(0o664);
  const everything = execFileSync("find", [root, "-type", "f", "-exec", "cat", "{}", "+"]).toString();
  expect(everything).toContain(remote.url);
  for (const form of [password, btoa(`bot:${password}`)]) expect(everything).not.toContain(form);
});

test("the Kubernetes client is not loaded until a Job needs it", async () => {
  const hooks = `export function resolve(name, context, next) {
    if (name.startsWith("@kubernetes/")) throw new Error("It was loaded");
    return next(name, context);
  }`;
  const program = `
    (await import("node:module")).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hooks)}`)});
    (await import("./dist/index.js")).kubernetesScheduler();
    await import("./dist/testing/index.js");
    console.log("Not yet");
    await import("@kubernetes/client-node").catch((error) => console.log(error.message));`;
  const { stdout } = await spawnProgram(process.execPath, ["--input-type=module", "-e", program], {
    cwd: resolve("."),
  }).exited;
  expect(stdout).toBe("Not yet\nIt was loaded\n");
});

test.each([false, true])("a Job has its account and envFrom unless it is a fork's: %s", (fromFork) => {
  const { spec } = jobManifest({
    id: "job",
    run: { containers: [{ name: "main", image: "none", env: [], secrets: {} }], volumes: [] },
    goalEvent: { repo: {}, pullRequest: { fromFork } } as never,
    timeoutSeconds: 1,
    options: {
      image: "sdm",
      pod: { serviceAccountName: "deployer", priorityClassName: "low" },
      container: { envFrom: [{ secretRef: { name: "cloud" } }] },
    },
  }).spec!.template;
  const text = JSON.stringify(spec);
  expect(spec).toMatchObject({ automountServiceAccountToken: !fromFork, priorityClassName: "low" });
  expect([text.includes("deployer"), text.includes("cloud")]).toEqual([!fromFork, !fromFork]);
});
