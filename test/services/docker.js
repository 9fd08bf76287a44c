import { findProgram } from "./service.js";

/** Only the client: each test serves it a socket. */
export function findDockerClient() {
  const howToInstall = "docker-cli from conda-forge, or brew install docker";
  return { TEST_DOCKER_BIN: findProgram("docker", { variable: "TEST_DOCKER_BIN", howToInstall }) };
}

/** These tests pull an image and run containers, so they never pick an engine by themselves. */
export function requireEngine() {
  if (!process.env.TEST_ENGINE) throw new Error("Set TEST_ENGINE to the client to use: docker or podman.");
}
