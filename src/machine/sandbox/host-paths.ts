import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join } from "node:path";
import { hubNoticeDir, readNotices } from "../../support/local-notices.js";

type Environment = Record<string, string | undefined>;

const words = (...lines: string[]): string[] => lines.flatMap((line) => line.split(" "));

/** A sandbox starts empty and is given these, so a secret in a place that nobody thought of stays out. */
export const SYSTEM_FOLDERS = words("/usr /bin /sbin /lib /lib32 /lib64 /libx32 /etc /opt /sys /nix /snap");

/** What is secret in the system's folders, from a goal that runs as root or as their owner. */
const SYSTEM_SECRETS = words(
  "/etc/shadow /etc/shadow- /etc/gshadow /etc/gshadow- /etc/ssh /etc/ssl/private /etc/letsencrypt",
  "/etc/kubernetes /etc/rancher /etc/default /etc/sysconfig /etc/systemd /etc/sdm /etc/open-sdm",
);

const KEY_FILE_VARIABLE = /^(SDM_\w+_FILE|KUBECONFIG|GOOGLE_APPLICATION_CREDENTIALS|AWS_\w+_FILE)$/;

/** Each names a tool's installation, or certificates. */
const TOOL_VARIABLES = words(
  "JAVA_HOME M2_HOME MAVEN_HOME GRADLE_HOME ANDROID_HOME ANDROID_SDK_ROOT GOROOT RUSTUP_HOME DOTNET_ROOT",
  "VIRTUAL_ENV CONDA_PREFIX GIT_EXEC_PATH LD_LIBRARY_PATH PKG_CONFIG_PATH",
  "SSL_CERT_FILE SSL_CERT_DIR NODE_EXTRA_CA_CERTS REQUESTS_CA_BUNDLE CURL_CA_BUNDLE GIT_SSL_CAINFO",
);

/** What the programs in a `bin` or `shims` folder need from beside it. Not all that is there: `.cargo` has a token. */
const BESIDE_PROGRAMS = words("lib lib64 libexec include share versions installs plugins tools");

const pathsIn = (list: string | undefined): string[] => (list ?? "").split(":").filter(isAbsolute);

/** The machine's data folder, and those of the hubs on this host. No tool is taken from them. */
export function dataFolders(mirrorsDir: string): string[] {
  const own = dirname(mirrorsDir);
  // Machines that share a data folder each have a numbered one inside it.
  return [/^machine-\d+$/.test(basename(own)) ? dirname(own) : own, ...readNotices(hubNoticeDir())];
}

/** Hidden even where they lie in a system folder, apart from the tools in them. */
export function privatePaths(configDir: string): string[] {
  const keyFiles = Object.keys(process.env).filter((name) => KEY_FILE_VARIABLE.test(name));
  return [
    homedir(),
    configDir,
    process.cwd(),
    ...SYSTEM_SECRETS,
    ...keyFiles.flatMap((name) => pathsIn(process.env[name])),
  ];
}

/** What the tools that an environment names need to run. Some of these paths do not exist. */
export function toolPaths(env: Environment): string[] {
  const programFolders = [...pathsIn(env.PATH), dirname(process.execPath)];
  return [
    // Often a link into /run.
    "/etc/resolv.conf",
    ...programFolders.flatMap(withWhatItNeeds),
    ...TOOL_VARIABLES.flatMap((name) => pathsIn(env[name])),
  ];
}

function withWhatItNeeds(programs: string): string[] {
  const prefix = dirname(programs);
  if (basename(prefix) === "node_modules") return [prefix];
  if (prefix === homedir() || !["bin", "shims"].includes(basename(programs))) return [programs];
  // ~/.local/share is where programs keep their user's data, keyrings included.
  const needed = BESIDE_PROGRAMS.filter((name) => name !== "share" || basename(prefix) !== ".local");
  return [programs, ...needed.map((name) => join(prefix, name))];
}

/** Tools that look under the home folder unless told where they are. */
export function toolsUnderHome(): Environment {
  const rustup = join(homedir(), ".rustup");
  return existsSync(rustup) ? { RUSTUP_HOME: rustup } : {};
}
