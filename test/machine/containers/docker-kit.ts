import { afterEach, beforeEach } from "@jest/globals";
import { tempDir } from "../../helpers/temp-dir.js";
import { pathWith } from "./bare-path.js";
import { serveEngine } from "./engine-socket.js";

/** Gives each test an engine of its own, which is the only one that its clients can find. */
export function withEngine() {
  const current = {} as Awaited<ReturnType<typeof serveEngine>>;
  const { PATH } = process.env;
  beforeEach(async () => {
    Object.assign(current, await serveEngine());
    for (const name of Object.keys(process.env)) {
      if (/^(DOCKER_|KUBERNETES_)/.test(name)) delete process.env[name];
    }
    process.env.DOCKER_HOST = current.host;
    process.env.DOCKER_CONFIG = tempDir();
    process.env.PATH = `${pathWith({ docker: process.env.TEST_DOCKER_BIN })}:${PATH}`;
  });
  afterEach(() => current.close());
  return current;
}
