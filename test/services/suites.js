/**
 * The suites that need more than `npm test` has. A suite either owns the files named `*.KIND.test.ts`, or
 * runs some folders of `npm test` again, with the files there of `alsoKind`.
 * `start` gives the environment variables that its tests need.
 */
export const suites = {
  peers: { kind: "peer", start: async () => (await import("./peers.js")).installPeers() },
  gitea: {
    kind: "gitea",
    async start(defer) {
      const chromium = (await import("./chromium.js")).findChromium();
      const gitea = await (await import("./gitea.js")).startGitea(defer);
      return { ...chromium, ...gitea, ...(await (await import("./verdaccio.js")).startVerdaccio(defer)) };
    },
  },
  postgres: {
    folders: ["hub", "system"],
    alsoKind: "server",
    // Unless TEST_ALL is set: the files with the most SQL of their own, or with two hubs.
    usualFiles:
      "backup campaigns commands events forges formats goals retention skills slack store web".split(" "),
    start: async (defer) => (await import("./postgres.js")).startPostgres(defer),
  },
  cluster: {
    kind: "cluster",
    async start(defer) {
      const postgres = await (await import("./postgres.js")).startPostgres(defer);
      return { ...postgres, ...(await (await import("./seaweedfs.js")).startSeaweedFs(defer)) };
    },
  },
  docker: { kind: "docker", start: async () => (await import("./docker.js")).findDockerClient() },
  engine: { kind: "engine", start: async () => (await import("./docker.js")).requireEngine() },
  kubernetes: {
    kind: "kubernetes",
    start: async (defer) => (await import("./kubernetes.js")).startKubernetes(defer),
  },
  browser: { kind: "browser", start: async () => (await import("./chromium.js")).findChromium() },
  toolchains: { kind: "toolchain", start: async () => (await import("./toolchains.js")).findToolchains() },
  servers: { kind: "server" },
  sandbox: { kind: "sandbox" },
  package: { kind: "package" },
};
