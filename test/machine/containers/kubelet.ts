import {
  PatchStrategy,
  Watch,
  setHeaderOptions,
  type V1Container,
  type V1Pod,
} from "@kubernetes/client-node";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { eventually } from "../../helpers/eventually.js";
import { admin, core } from "./cluster-kit.js";
import { PlainProcess, canPull, entrypointOf, newVolume } from "./plain-process.js";

const PROBE_PAUSE_MS = 100;
const merge = setHeaderOptions("Content-Type", PatchStrategy.MergePatch);

/** As a kubelet does in commands and values. */
const expand = (text: string, env: Record<string, string>) =>
  text.replace(/\$\$|\$\((\w+)\)/g, (whole, name) => (name ? (env[name] ?? whole) : "$"));

/** Runs one Pod's containers as plain processes, in a kubelet's order, and reports their states. */
class PodRunner {
  readonly logs = new Map<string, { process: PlainProcess; lines: string[] }>();
  readonly #states = new Map<string, object>();
  readonly #volumes: Record<string, string> = {};
  /** The volumes in /atm are side by side, for commands that name only that folder. */
  readonly #atm = newVolume();
  readonly #address: { namespace: string; name: string };
  #ending: Promise<void> | undefined;
  #deleting: Promise<unknown> | undefined;
  #secret: Record<string, string>;

  constructor(readonly pod: V1Pod) {
    this.#address = { namespace: pod.metadata.namespace, name: pod.metadata.name };
  }

  async run(node: string) {
    const binding = { metadata: { name: this.#address.name }, target: { name: node } };
    await core.createNamespacedPodBinding({ ...this.#address, body: binding });
    await this.#mount();
    const { initContainers, containers } = this.pod.spec;
    for (const container of [...initContainers, ...containers]) {
      const outcome = this.#ending ? "failed" : await this.#runContainer(container);
      if (outcome === "stuck") return;
      if (outcome === "failed") return this.#end("Failed");
    }
    await this.#end("Succeeded");
  }

  delete() {
    const remove = () => core.deleteNamespacedPod({ ...this.#address, gracePeriodSeconds: 0 });
    return (this.#deleting ??= this.#end("Failed").then(remove));
  }

  async #mount() {
    const { secretName: name } = this.pod.spec.volumes.find(({ secret }) => secret).secret;
    const { data } = await eventually(() => core.readNamespacedSecret({ ...this.#address, name }));
    this.#secret = Object.fromEntries(
      Object.entries(data).map(([key, value]) => [key, Buffer.from(value, "base64").toString()]),
    );
    const sharedMounts = this.pod.spec.containers[0].volumeMounts;
    for (const { name, hostPath, secret } of this.pod.spec.volumes) {
      const { mountPath = "" } = sharedMounts.find((mount) => mount.name === name) ?? {};
      const own = mountPath.startsWith("/atm/") ? join(this.#atm, basename(mountPath)) : newVolume();
      const dir = (this.#volumes[name] = hostPath?.path ?? own);
      mkdirSync(dir, { recursive: true });
      for (const { key, path } of secret?.items ?? []) writeFileSync(join(dir, path), this.#secret[key]);
    }
  }

  async #runContainer(container: V1Container) {
    const { name, image, startupProbe } = container;
    if (!canPull(image)) {
      await this.#report(name, {
        waiting: { reason: "ErrImagePull", message: `manifest for ${image} not found` },
      });
      return "stuck";
    }
    const env = {};
    for (const { name, value = "", valueFrom } of container.env ?? []) {
      env[name] = valueFrom ? this.#secret[valueFrom.secretKeyRef.key] : expand(value, env);
    }
    const mounts = Object.fromEntries(
      container.volumeMounts.map((one) => [one.mountPath, this.#volumes[one.name]]),
    );
    mounts["/atm"] = this.#atm;
    const start = (command: string[]) =>
      new PlainProcess(
        command.map((word) => expand(word, env)),
        { env, mounts, cwd: container.workingDir },
      );

    const process = start([...(container.command ?? entrypointOf(image)), ...(container.args ?? [])]);
    this.#keepLog(name, process);
    const fault = await process.started.then(() => undefined, String);
    if (fault) {
      await this.#report(name, { terminated: { exitCode: 128, reason: "StartError", message: fault } });
      return "failed";
    }
    await this.#report(name, { running: {} });
    if (container.restartPolicy === "Always") {
      const deadline = Date.now() + (startupProbe?.failureThreshold ?? 0) * 1000;
      while (startupProbe && (await start(startupProbe.exec.command).exited) !== 0) {
        if (Date.now() > deadline) process.kill("SIGKILL");
        if (process.code !== undefined) break;
        await pause(PROBE_PAUSE_MS);
      }
      if (!startupProbe || process.code === undefined) return "passed";
    }
    const exitCode = await process.exited;
    await this.#report(name, { terminated: { exitCode } });
    return container.restartPolicy === "Always" ? "stuck" : exitCode === 0 ? "passed" : "failed";
  }

  #keepLog(name: string, process: PlainProcess) {
    const lines: string[] = [];
    const held = ["", "", ""];
    const add = (line: string) => {
      lines.push(`${new Date().toISOString().replace("Z", "000000Z")} ${line}`);
      process.emit("line", lines.at(-1));
    };
    process.on("output", ({ stream, chunk }) => {
      const parts = (held[stream] + chunk).split("\n");
      held[stream] = parts.pop();
      for (const part of parts) add(`${part}\n`);
    });
    void process.exited.then(() => held.filter(Boolean).forEach(add));
    this.logs.set(name, { process, lines });
  }

  #end(phase: string) {
    return (this.#ending ??= this.#stop(phase));
  }

  async #stop(phase: string) {
    const processes = [...this.logs.values()].map(({ process }) => process);
    for (const process of processes) process.kill("SIGTERM");
    const grace = this.pod.spec.terminationGracePeriodSeconds * 1000;
    const timer = setTimeout(() => processes.forEach((process) => process.kill("SIGKILL")), grace);
    await Promise.all(processes.map(({ exited }) => exited));
    clearTimeout(timer);
    await core.patchNamespacedPodStatus({ ...this.#address, body: { status: { phase } } }, merge);
  }

  async #report(container: string, state: object) {
    this.#states.set(container, state);
    const statusOf = ({ name, image }: V1Container) => {
      const state = this.#states.get(name) ?? { waiting: { reason: "PodInitializing" } };
      return { name, image, imageID: "", ready: false, restartCount: 0, state };
    };
    const { initContainers, containers } = this.pod.spec;
    const status = {
      initContainerStatuses: initContainers.map(statusOf),
      containerStatuses: containers.map(statusOf),
    };
    await core.patchNamespacedPodStatus({ ...this.#address, body: { status } }, merge);
  }
}

/** A node for one namespace's Pods. The API server fetches their logs from it, as from any kubelet. */
export async function startKubelet(namespace: string) {
  const runners = new Map<string, PodRunner>();
  const [key, cert] = ["key", "crt"].map((kind) =>
    readFileSync(join(process.env.TEST_KUBE_CERT_DIR, `apiserver.${kind}`)),
  );
  const server = createServer({ key, cert }, async (request, response) => {
    const { pathname, searchParams: query } = new URL(request.url, "https://kubelet");
    const [pod, container] = pathname.split("/").slice(-2);
    const { process, lines } = runners.get(pod).logs.get(container);
    const since = query.get("sinceTime")?.slice(0, 19) ?? "";
    response.flushHeaders();
    response.write(lines.filter((line) => line >= since).join(""));
    if (query.get("follow")) {
      process.on("line", (line) => response.write(line));
      await process.exited;
    }
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const status = {
    addresses: [{ type: "InternalIP", address: "127.0.0.1" }],
    daemonEndpoints: { kubeletEndpoint: { Port: (server.address() as AddressInfo).port } },
  };
  await core.createNode({ body: { metadata: { name: namespace }, status } });

  // A Pod can be deleted at any step.
  const unlessGone = (error) => {
    if (error.code !== 404 && error.code !== 409) throw error;
  };
  const onChange = (type: string, pod: V1Pod) => {
    const { name, deletionTimestamp } = pod.metadata;
    if (deletionTimestamp) return void runners.get(name)?.delete().catch(unlessGone);
    if (type !== "ADDED") return;
    const runner = new PodRunner(pod);
    runners.set(name, runner);
    runner.run(namespace).catch(unlessGone);
  };
  const watch = await new Watch(admin).watch(`/api/v1/namespaces/${namespace}/pods`, {}, onChange, () => {});

  return {
    /** Whether any container still runs. */
    isBusy: () =>
      [...runners.values()].some(({ logs }) =>
        [...logs.values()].some(({ process }) => process.code === undefined),
      ),
    stop() {
      watch.abort();
      server.closeAllConnections();
      server.close();
    },
  };
}
