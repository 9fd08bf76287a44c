import { afterAll } from "@jest/globals";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { findProgram, serviceHome } from "../services/service.js";

const undo = [];
afterAll(async () => {
  for (const step of undo.reverse()) await step();
});

/** nginx with deploy/nginx.conf, in which only the addresses and the certificate's folder are changed. */
export async function startNginx(port: number, hubUrl: string) {
  const howToInstall = "apt-get install nginx";
  const nginx = findProgram("nginx", { variable: "TEST_NGINX_BIN", folders: ["/usr/sbin"], howToInstall });
  const home = serviceHome("nginx", (step) => undo.push(step));
  home.run(
    "openssl",
    ..."req -x509 -newkey rsa:2048 -nodes -days 1 -keyout privkey.pem -out fullchain.pem".split(" "),
    ..."-subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1".split(" "),
  );
  const shipped = readFileSync("deploy/nginx.conf", "utf8")
    .replace("server hub:2866", `server ${new URL(hubUrl).host}`)
    .replace("listen 443", `listen 127.0.0.1:${port}`)
    .replaceAll("/etc/nginx/tls", home.dir);
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  const file = join(home.dir, "nginx.conf");
  writeFileSync(
    file,
    `daemon off; pid nginx.pid; events {} http { access_log off; ${folders.join(" ")}\n${shipped} }`,
  );
  await home.serve(nginx, ["-p", home.dir, "-c", file, "-e", "stderr"], {
    stopSignal: "SIGTERM",
    async isReady() {
      const socket = connect(port, "127.0.0.1");
      await once(socket, "connect");
      return Boolean(socket.destroy());
    },
  });
  return { certificateFile: join(home.dir, "fullchain.pem") };
}
