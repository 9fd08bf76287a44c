import { PassThrough, type Readable } from "node:stream";
import { setTimeout as pause } from "node:timers/promises";
import {
  ApiException,
  BatchV1Api,
  CoreV1Api,
  KubeConfig,
  Log,
  Watch,
  createConfiguration,
  type ConfigurationOptions,
  type LogOptions,
  type V1Job,
  type V1Pod,
  type V1Secret,
} from "@kubernetes/client-node";
import { SdmError, messageOf, type ErrorCode } from "../../../support/errors.js";
import { unlessAborted } from "../../../support/waiting.js";
import { RUN_LABEL } from "../scheduler.js";

const CALL_TIMEOUT_MS = 30_000;
const POD_END_MS = 60_000;
const POD_END_PAUSE_MS = 250;
const WATCH_SECONDS = 60;

const ERROR_CODES: Record<number, ErrorCode> = {
  400: "invalid",
  401: "unauthenticated",
  403: "forbidden",
  404: "not-found",
  422: "invalid",
};

/** All that is asked of one namespace. The client is slow to load, so only `import()` may load this file. */
export class Cluster {
  readonly namespace: string;
  readonly #config = new KubeConfig();
  readonly #core: CoreV1Api;
  readonly #batch: BatchV1Api;

  constructor({ namespace, kubeconfig }: { namespace?: string; kubeconfig?: string }) {
    const config = this.#config;
    try {
      if (kubeconfig) config.loadFromFile(kubeconfig);
      else config.loadFromDefault();
      this.#core = config.makeApiClient(CoreV1Api);
      this.#batch = config.makeApiClient(BatchV1Api);
    } catch (error) {
      // The lines after the first may quote the file.
      throw new SdmError("config", `Cannot read the kubeconfig: ${messageOf(error).split("\n")[0]}`);
    }
    this.namespace = namespace ?? config.getContextObject(config.currentContext)?.namespace ?? "default";
  }

  createJob(body: V1Job): Promise<V1Job> {
    const request = { namespace: this.namespace, body, fieldValidation: "Strict" };
    return this.#call("create a Job", this.#batch.createNamespacedJob(request, sentAsItIs(body)));
  }

  async createSecret(body: V1Secret): Promise<void> {
    await this.#call(
      "create a Secret",
      this.#core.createNamespacedSecret({ namespace: this.namespace, body }),
    );
  }

  /** Deletes a Job and so its Secret, and waits until its containers have stopped. Safe to repeat. */
  async removeJob(name: string): Promise<void> {
    const request = { namespace: this.namespace, name, propagationPolicy: "Background" };
    await this.#call("delete a Job", this.#batch.deleteNamespacedJob(request)).catch((error: SdmError) => {
      if (error.code !== "not-found") throw error;
    });
    const deadline = performance.now() + POD_END_MS;
    while (!(await this.listPods(name)).pods.every(hasEnded)) {
      if (performance.now() > deadline) throw new SdmError("timeout", "Its Pod has not stopped in 1 min.");
      await pause(POD_END_PAUSE_MS);
    }
  }

  async listPods(job: string): Promise<{ pods: V1Pod[]; version: string | undefined }> {
    const request = { namespace: this.namespace, labelSelector: `${RUN_LABEL}=${job}` };
    const { items, metadata } = await this.#call("list Pods", this.#core.listNamespacedPod(request));
    return { pods: items, version: metadata?.resourceVersion };
  }

  /** Reports changes after `version`, until the watch ends: by its time, a lost connection or a stale version. */
  async watchPods(
    job: string,
    { version, signal }: { version: string | undefined; signal: AbortSignal },
    onChange: (pod: V1Pod, isGone: boolean) => void,
  ): Promise<void> {
    let end = (): void => undefined;
    const ended = new Promise<void>((resolve) => (end = resolve));
    const watching = new Watch(this.#config).watch(
      `/api/v1/namespaces/${this.namespace}/pods`,
      { labelSelector: `${RUN_LABEL}=${job}`, resourceVersion: version, timeoutSeconds: WATCH_SECONDS },
      (type, pod: V1Pod) => (type === "ERROR" ? end() : onChange(pod, type === "DELETED")),
      end,
    );
    // A connection can die without a word.
    const silence = setTimeout(end, (WATCH_SECONDS + 10) * 1000);
    try {
      await unlessAborted(Promise.race([ended, watching.then(() => ended)]), signal);
    } finally {
      clearTimeout(silence);
      watching.then((watch) => watch.abort(), end);
    }
  }

  /** Reads a container's log to the end of the stream, which need not be the end of the container. */
  async readLog(
    source: { pod: string; container: string },
    { signal, ...options }: LogOptions & { signal: AbortSignal },
    onChunk: (chunk: Buffer) => void,
  ): Promise<void> {
    const sink = new PassThrough().on("data", onChunk);
    const ended = new Promise<void>((resolve, reject) => {
      // The client pipes its response here, and a pipe does not pass errors on.
      sink.once("end", resolve).once("pipe", (response: Readable) => response.on("error", reject));
    });
    const reading = new Log(this.#config).log(this.namespace, source.pod, source.container, sink, options);
    try {
      await unlessAborted(Promise.all([this.#call("read a Pod's log", reading), ended]), signal);
    } finally {
      sink.off("data", onChunk);
      reading.then(
        (request) => request.abort(),
        () => undefined,
      );
    }
  }

  /** The latest warning about a Job or Pod, which says why it does not start. */
  async warningAbout(name: string): Promise<string | undefined> {
    const request = { namespace: this.namespace, fieldSelector: `involvedObject.name=${name},type=Warning` };
    const { items } = await this.#call("list events", this.#core.listNamespacedEvent(request));
    return items.at(-1)?.message;
  }

  async #call<T>(action: string, request: Promise<T>): Promise<T> {
    try {
      return await unlessAborted(request, AbortSignal.timeout(CALL_TIMEOUT_MS));
    } catch (error) {
      const code = (error instanceof ApiException && ERROR_CODES[error.code]) || "unavailable";
      throw new SdmError(code, `Cannot ${action} in namespace ${this.namespace}: ${reasonOf(error)}`);
    }
  }
}

const hasEnded = ({ status }: V1Pod): boolean => status?.phase === "Succeeded" || status?.phase === "Failed";

/** The client leaves out fields that it does not know, so the server could not refuse a misspelt one. */
function sentAsItIs(body: object): ConfigurationOptions {
  const { middleware } = createConfiguration({
    promiseMiddleware: [
      {
        pre(request) {
          request.setBody(JSON.stringify(body));
          return Promise.resolve(request);
        },
        post: (response) => Promise.resolve(response),
      },
    ],
  });
  return { middleware, middlewareMergeStrategy: "append" };
}

function reasonOf(error: unknown): string {
  if (!(error instanceof ApiException)) return messageOf(error);
  try {
    const body: unknown = error.body;
    const { message } = (typeof body === "string" ? JSON.parse(body) : body) as { message?: string };
    if (message) return message;
  } catch {
    // A proxy may have answered in the API server's place.
  }
  return `status ${error.code}`;
}
