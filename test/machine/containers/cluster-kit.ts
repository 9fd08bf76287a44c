import { BatchV1Api, CoreV1Api, KubeConfig, KubernetesObjectApi } from "@kubernetes/client-node";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { join } from "node:path";
import { parseAllDocuments } from "yaml";
import { eventually } from "../../helpers/eventually.js";
import { tempDir } from "../../helpers/temp-dir.js";

export const admin = new KubeConfig();
admin.loadFromFile(process.env.TEST_KUBECONFIG);
export const core = admin.makeApiClient(CoreV1Api);
export const batch = admin.makeApiClient(BatchV1Api);

/** The way from a machine to the API server, which a test can cut. */
async function openLine() {
  const { port } = new URL(admin.getCurrentCluster().server);
  const sockets = new Set<Socket>();
  let isCut = false;
  const server = createServer((near) => {
    if (isCut) return near.destroy();
    const far = connect(Number(port), "127.0.0.1");
    for (const socket of [near, far]) {
      sockets.add(socket);
      socket.on("error", () => {}).on("close", () => [near, far].forEach((end) => end.destroy()));
    }
    near.pipe(far).pipe(near);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return {
    url: `https://127.0.0.1:${(server.address() as AddressInfo).port}`,
    cut() {
      isCut = true;
      for (const socket of sockets) socket.destroy();
    },
    mend: () => void (isCut = false),
  };
}

/** The objects in a file of deploy/kubernetes/, with every field as it is written. */
export const shippedObjects = (file: string, edit = (yaml: string) => yaml) =>
  parseAllDocuments(edit(readFileSync(join("deploy/kubernetes", file), "utf8"))).map((one) => one.toJS());

/** A namespace, and a kubeconfig for it that has the rights which deploy/kubernetes/jobs.yaml gives and no others. */
export async function newNamespace() {
  const namespace = `test-${randomBytes(4).toString("hex")}`;
  for (const object of shippedObjects("jobs.yaml", (yaml) =>
    yaml.replace(/sdm-(jobs|machines)/g, namespace),
  )) {
    await KubernetesObjectApi.makeApiClient(admin).create(object);
  }
  await core.createNamespacedServiceAccount({ namespace, body: { metadata: { name: "sdm-machine" } } });
  await eventually(() => core.readNamespacedServiceAccount({ namespace, name: "default" }));
  const request = { namespace, name: "sdm-machine", body: { spec: { audiences: [] } } };
  const { token } = (await core.createNamespacedServiceAccountToken(request)).status;

  const line = await openLine();
  const kubeconfig = join(tempDir(), "kubeconfig");
  const cluster = { server: line.url, "certificate-authority": admin.getCurrentCluster().caFile };
  writeFileSync(
    kubeconfig,
    JSON.stringify({
      clusters: [{ name: "test", cluster }],
      users: [{ name: "machine", user: { token } }],
      contexts: [{ name: "test", context: { cluster: "test", user: "machine", namespace } }],
      "current-context": "test",
    }),
  );
  return { namespace, kubeconfig, line };
}
