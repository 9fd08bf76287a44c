import { rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { FinalFailure } from "../../execution/goal-scope.js";
import { HOME_DIR, ROOT_DIR } from "../layout.js";
import type { RecordedRun } from "../ledger.js";
import { RUN_LABEL, type ContainerRun, type ScheduledContainer } from "../scheduler.js";
import { clientEnvironment, type Engine } from "./engine.js";

/** An env file has no quoting, and its reader takes lines of up to 64 KiB. */
const MAX_ENV_LINE_BYTES = 60_000;
const STEERS_A_CLIENT =
  /^((DOCKER|PODMAN|BUILDAH|CONTAINERS?|STORAGE|XDG|LD|DYLD|OTEL|SSL_CERT)_.*|.*_PROXY|GO[A-Z]+|PATH|HOME|TMPDIR|BASH_ENV|ENV|SSH_ASKPASS|SSH_AUTH_SOCK)$/i;

export const nameIn = ({ id }: RecordedRun, { name }: { name: string }): string => `${id}-${name}`;

export const labelOf = ({ id }: RecordedRun): string => `--label=${RUN_LABEL}=${id}`;

/** No signal ends this: the engine would go on without its client, and might finish after the clean-up. */
export async function createContainer(
  engine: Engine,
  record: RecordedRun,
  run: ContainerRun,
  container: ScheduledContainer,
): Promise<void> {
  const { name, image, command = [], args = [], ports = [] } = container;
  const [entrypoint, ...words] = command;
  const { lines, inherited } = splitVariables(container);
  const envFile = join(record.dir, `${name}.env`);
  // There is no --init: its mount in /sbin breaks images that rebuild their own root, as kaniko does.
  const options = [
    `--name=${nameIn(record, container)}`,
    labelOf(record),
    ...(run.containers.length > 1 ? [`--network=${record.id}`, `--network-alias=${name}`] : []),
    ...(container === run.containers[0] ? [`--workdir=${HOME_DIR}`] : []),
    ...mountsOf(record, run, container).map((fields) => `--mount=${fields.map(csvField).join(",")}`),
    ...ports.map(({ containerPort }) => `--expose=${containerPort}`),
    `--env-file=${envFile}`,
    ...Object.keys(inherited).map((variable) => `--env=${variable}`),
    ...(entrypoint === undefined ? [] : [`--entrypoint=${entrypoint}`]),
  ];
  try {
    await writeFile(envFile, lines.join(""), { mode: 0o600 });
    await engine.call(`create container ${name}`, ["create", ...options, image, ...words, ...args], {
      env: inherited,
    });
  } finally {
    await rm(envFile, { force: true });
  }
}

/** No value goes in an argument. What an env file cannot hold is copied from the client's environment. */
function splitVariables({ env, secrets }: ScheduledContainer): {
  lines: string[];
  inherited: Record<string, string>;
} {
  const lines: string[] = [];
  const inherited: Record<string, string> = {};
  const plain = env.map(({ name, value }) => [name, value] as const);
  for (const [name, value] of [...plain, ...Object.entries(secrets)]) {
    const line = `${name}=${value}\n`;
    if (!/[\r\n]/.test(value) && Buffer.byteLength(line) <= MAX_ENV_LINE_BYTES) {
      lines.push(line);
    } else if (STEERS_A_CLIENT.test(name) || Object.hasOwn(clientEnvironment(), name)) {
      throw new FinalFailure(
        `${name} is long or has several lines, so it must pass through the environment of the engine's ` +
          "client, which a variable of that name could steer. Rename it.",
      );
    } else {
      inherited[name] = value;
    }
  }
  return { lines, inherited };
}

function mountsOf(record: RecordedRun, { volumes }: ContainerRun, container: ScheduledContainer): string[][] {
  const own = (container.volumeMounts ?? []).map((mount) => {
    const hostPath = volumes.find(({ name }) => name === mount.name)?.hostPath?.path;
    const source = hostPath
      ? ["type=bind", `source=${hostPath}`]
      : ["type=volume", `source=${nameIn(record, mount)}`];
    return [...source, `target=${mount.mountPath}`, ...(mount.readOnly ? ["readonly"] : [])];
  });
  return [["type=volume", `source=${record.id}`, `target=${ROOT_DIR}`], ...own];
}

const csvField = (text: string): string => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
