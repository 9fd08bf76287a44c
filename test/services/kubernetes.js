import { generateKeyPairSync, randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:https";
import { dirname, join } from "node:path";
import { findProgram, freePort, serviceHome } from "./service.js";

const howToInstall = "kubernetes-server and etcd from conda-forge";

function answers(url, { token, certificate }) {
  const options = { ca: readFileSync(certificate), headers: { authorization: `Bearer ${token}` } };
  return new Promise((resolve, reject) => {
    request(url, options, (response) => resolve(response.resume().statusCode === 200))
      .on("error", reject)
      .end();
  });
}

/** An API server with the controllers that Jobs need, but no scheduler and no kubelet. */
export async function startKubernetes(defer) {
  const apiServer = findProgram("kube-apiserver", { variable: "TEST_KUBE_APISERVER_BIN", howToInstall });
  const beside = (name, variable) =>
    findProgram(name, { variable, folders: [dirname(apiServer)], howToInstall });
  const etcd = beside("etcd", "TEST_ETCD_BIN");
  const controllers = beside("kube-controller-manager", "TEST_KUBE_CONTROLLER_MANAGER_BIN");
  const home = serviceHome("kubernetes", defer);
  const file = (name, content) => (writeFileSync(join(home.dir, name), content), join(home.dir, name));
  const serve = (program, options, isReady) => {
    const args = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
    return home.serve(program, args, { isReady, stopSignal: "SIGKILL" });
  };

  const store = `http://127.0.0.1:${await freePort()}`;
  const etcdOptions = {
    "data-dir": join(home.dir, "etcd"),
    "listen-client-urls": store,
    "advertise-client-urls": store,
    "listen-peer-urls": `http://127.0.0.1:${await freePort()}`,
  };
  await serve(etcd, etcdOptions, async () => (await fetch(`${store}/health`)).ok);

  const port = await freePort();
  const server = `https://127.0.0.1:${port}`;
  const admin = { token: randomBytes(16).toString("hex"), certificate: join(home.dir, "apiserver.crt") };
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const signingKey = file("accounts.key", privateKey.export({ type: "pkcs1", format: "pem" }));
  const auditLog = join(home.dir, "audit.log");
  const auditRules = [{ level: "Metadata", userGroups: ["system:serviceaccounts"] }];
  const auditPolicy = { apiVersion: "audit.k8s.io/v1", kind: "Policy", rules: auditRules };
  const apiServerOptions = {
    "etcd-servers": store,
    "bind-address": "127.0.0.1",
    "advertise-address": "127.0.0.1",
    "secure-port": port,
    "cert-dir": home.dir,
    "endpoint-reconciler-type": "none",
    // The cache needs a newer etcd than conda-forge has.
    "watch-cache": false,
    "token-auth-file": file("tokens.csv", `${admin.token},admin,1,system:masters\n`),
    "authorization-mode": "RBAC",
    "audit-policy-file": file("audit.json", JSON.stringify(auditPolicy)),
    "audit-log-path": auditLog,
    // Some clusters have this on, and it asks more of whoever sets an owner.
    "enable-admission-plugins": "OwnerReferencesPermissionEnforcement",
    "service-account-key-file": signingKey,
    "service-account-signing-key-file": signingKey,
    "service-account-issuer": server,
    "service-cluster-ip-range": "10.0.0.0/24",
  };
  await serve(apiServer, apiServerOptions, async () => answers(`${server}/readyz`, admin));

  const kubeconfig = file(
    "kubeconfig",
    JSON.stringify({
      clusters: [{ name: "test", cluster: { server, "certificate-authority": admin.certificate } }],
      users: [{ name: "admin", user: { token: admin.token } }],
      contexts: [{ name: "test", context: { cluster: "test", user: "admin" } }],
      "current-context": "test",
    }),
  );
  const controllerOptions = {
    kubeconfig,
    "secure-port": 0,
    "leader-elect": false,
    controllers: "job,serviceaccount,garbagecollector,resourcequota",
  };
  const defaultAccount = `${server}/api/v1/namespaces/default/serviceaccounts/default`;
  await serve(controllers, controllerOptions, () => answers(defaultAccount, admin));
  return { TEST_KUBECONFIG: kubeconfig, TEST_KUBE_CERT_DIR: home.dir, TEST_KUBE_AUDIT_LOG: auditLog };
}
