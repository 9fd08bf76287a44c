import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, lstatSync, mkdirSync } from "node:fs";
import { createServer } from "node:http";
import { basename, dirname, join } from "node:path";
import type { Duplex } from "node:stream";
import { json } from "node:stream/consumers";
import { PlainProcess, canPull, entrypointOf, newVolume, onHost } from "./plain-process.js";

const STREAM = "application/vnd.docker.multiplexed-stream";
const DIRECTORY_BIT = 2 ** 31;
// Tests narrow the PATH of the machine, which shares this process.
const { PATH } = process.env;

function frame({ stream, chunk }) {
  const header = Buffer.from([stream, 0, 0, 0, 0, 0, 0, 0]);
  header.writeUInt32BE(chunk.length, 4);
  return Buffer.concat([header, chunk]);
}

async function relay(process: PlainProcess, to) {
  for (const piece of process.output) to.write(frame(piece));
  process.on("output", (piece) => to.write(frame(piece)));
  await process.exited;
  to.end();
}

const refusal = (status: number, message: string) => Object.assign(new Error(message), { status });

/** Serves the part of Docker's Engine API that the real client needs. Containers are plain processes. */
export async function serveEngine() {
  const [containers, volumes, networks, execs] = [new Map(), new Map(), new Map(), new Map()];
  const images = new Set<string>();
  /** The body of each request to create a container. */
  const created = [];
  const attachments = new Set<Duplex>();

  const find = (things, name: string) => {
    if (!things.has(name)) throw refusal(404, `No such object: ${name}`);
    return things.get(name);
  };
  const labelled = (things, query: URLSearchParams) => {
    const wanted = Object.keys(JSON.parse(query.get("filters") ?? "{}").label ?? {});
    const labelsOf = ({ Labels }) =>
      Object.entries(Labels ?? {}).flatMap((pair) => [pair[0], pair.join("=")]);
    return [...things.values()].filter((thing) => wanted.every((label) => labelsOf(thing).includes(label)));
  };
  const isRunning = ({ process }) => process !== undefined && process.code === undefined;
  const removeUnused = (things, name: string) => {
    const isUsed = [...containers.values()].some(({ uses }) => uses.includes(find(things, name)));
    if (isUsed) throw refusal(409, `${name} is in use`);
    things.delete(name);
  };

  function create({ body, query }) {
    const { Mounts = [], NetworkMode } = body.HostConfig;
    const uses = NetworkMode === "default" ? [] : [find(networks, NetworkMode)];
    const mounts = {};
    for (const { Type, Source, Target } of Mounts) {
      if (Type === "volume") uses.push(find(volumes, Source));
      mounts[Target] = Type === "volume" ? uses.at(-1).dir : Source;
      if (!existsSync(mounts[Target])) throw refusal(400, `bind source path does not exist: ${Source}`);
    }
    const env = Object.fromEntries(body.Env.map((line) => /^(.*?)=(.*)$/s.exec(line).slice(1)));
    const Id = query.get("name");
    const setting = { env, mounts, cwd: body.WorkingDir };
    if (setting.cwd) mkdirSync(onHost(setting.cwd, mounts), { recursive: true });
    const container = { ...body, Id, uses, setting };
    container.started = new Promise((resolve) => (container.onStart = resolve));
    containers.set(Id, container);
    created.push(body);
    return { Id };
  }

  async function start({ name }) {
    const container = find(containers, name);
    const command = [...(container.Entrypoint ?? entrypointOf(container.Image)), ...(container.Cmd ?? [])];
    const process = new PlainProcess(command, container.setting);
    try {
      await process.started;
    } catch {
      container.onStart(undefined);
      throw refusal(400, `exec: "${command[0]}": executable file not found in $PATH`);
    }
    container.onStart((container.process = process));
  }

  function inspect({ name }) {
    const container = find(containers, name);
    const Running = isRunning(container);
    const Status = Running ? "running" : container.process ? "exited" : "created";
    const State = { Status, Running, ExitCode: container.process?.code ?? 0 };
    return { Id: name, State, Config: {}, HostConfig: {} };
  }

  async function wait({ name, response }) {
    const container = find(containers, name);
    response.flushHeaders();
    return { StatusCode: (await (await container.started)?.exited) ?? 127 };
  }

  async function archive({ name, query, request, response }) {
    const path = onHost(query.get("path"), find(containers, name).setting.mounts);
    if (!existsSync(path)) throw refusal(404, `Could not find the file ${query.get("path")}`);
    const mode = lstatSync(path).isDirectory() ? DIRECTORY_BIT : 0;
    const stat = JSON.stringify({ name: basename(path), mode });
    response.setHeader("X-Docker-Container-Path-Stat", Buffer.from(stat).toString("base64"));
    if (request.method === "HEAD") return {};
    const args =
      request.method === "PUT"
        ? ["-xpf", "-", "-C", path]
        : ["-cf", "-", "-C", dirname(path), basename(path)];
    const tar = spawn("tar", args, { env: { PATH } });
    request.pipe(tar.stdin.on("error", () => {}));
    tar.stdout.pipe(response, { end: false });
    if ((await once(tar, "close"))[0] !== 0) throw refusal(500, "tar failed");
  }

  const routes = {
    "(HEAD|GET) /_ping": () => ({}),
    "GET /version": () => ({ Version: "28.0.0", ApiVersion: "1.47" }),
    "GET /images/NAME/json": ({ name }) => ({ Id: find(new Map(images.entries()), name) }),
    "POST /images/create": ({ query }) => {
      const image = `${query.get("fromImage").replace(/^docker\.io\/(library\/)?/, "")}:${query.get("tag")}`;
      if (!canPull(image)) throw refusal(404, `manifest for ${image} not found`);
      images.add(image);
      return {};
    },
    "POST /volumes/create": ({ body }) => (volumes.set(body.Name, { ...body, dir: newVolume() }), body),
    "GET /volumes": ({ query }) => ({ Volumes: labelled(volumes, query) }),
    "DELETE /volumes/NAME": ({ name }) => removeUnused(volumes, name),
    "POST /networks/create": ({ body }) => (networks.set(body.Name, body), { Id: body.Name }),
    "GET /networks": ({ query }) => labelled(networks, query).map(({ Name }) => ({ Name, Id: idOf(Name) })),
    "GET /networks/NAME": () => ({}),
    "DELETE /networks/NAME": ({ name }) => removeUnused(networks, nameOf(name)),
    "POST /containers/create": create,
    "GET /containers/json": ({ query }) =>
      labelled(containers, query)
        .filter((container) => query.get("all") || isRunning(container))
        .map(({ Id }) => ({ Id: idOf(Id) })),
    "GET /containers/NAME/json": inspect,
    "POST /containers/NAME/start": start,
    "POST /containers/NAME/wait": wait,
    "(HEAD|GET|PUT) /containers/NAME/archive": archive,
    "GET /containers/NAME/logs": ({ name, response }) =>
      relay(find(containers, name).process, response.setHeader("Content-Type", STREAM)),
    "POST /containers/NAME/kill": ({ name, query }) => {
      const signal = `SIG${(query.get("signal") || "KILL").replace(/^SIG/, "")}`;
      if (/^SIG(TERM|KILL)$/.test(signal)) find(containers, name).process?.kill(signal);
    },
    "DELETE /containers/NAME": async ({ name, query }) => {
      const container = find(containers, nameOf(name));
      if (isRunning(container) && !query.get("force")) throw refusal(409, "The container is running");
      container.process?.kill("SIGKILL");
      await container.process?.exited;
      containers.delete(container.Id);
    },
    "POST /containers/NAME/exec": ({ name, body }) => {
      if (!isRunning(find(containers, name))) throw refusal(409, `Container ${name} is not running`);
      const Id = `exec-${execs.size}`;
      execs.set(Id, { command: body.Cmd, setting: containers.get(name).setting });
      return { Id };
    },
    "GET /exec/NAME/json": ({ name }) => ({ ExitCode: find(execs, name).process.code }),
  };

  // The client cuts the ids that it lists to 12 characters.
  const listed: string[] = [];
  const idOf = (name: string) => String(listed.push(name) - 1).padStart(12, "0");
  const nameOf = (id: string) => listed[Number(id)] ?? id;

  const server = createServer(async (request, response) => {
    const { pathname, searchParams: query } = new URL(request.url, "http://engine");
    const asked = `${request.method} ${pathname.replace(/^\/v[\d.]+/, "")}`;
    response.setHeader("Api-Version", "1.47").setHeader("Content-Type", "application/json");
    try {
      for (const [route, answer] of Object.entries(routes)) {
        const match = new RegExp(`^${route.replace("NAME", "(?<name>.+)")}$`).exec(asked);
        if (!match) continue;
        const hasJson = request.headers["content-type"] === "application/json";
        const body = hasJson ? await json(request).catch(() => undefined) : undefined;
        const value = await answer({ name: match.groups?.name, query, body, request, response });
        return void response.end(value === undefined ? undefined : JSON.stringify(value));
      }
      throw refusal(501, `Not served: ${asked}`);
    } catch (error) {
      response.statusCode = error.status ?? 500;
      response.end(JSON.stringify({ message: error.message }));
    }
  });
  server.on("upgrade", async (request, socket) => {
    const [, kind, name] = /\/(containers|exec)\/([^/]+)\//.exec(request.url);
    attachments.add(socket.on("error", () => {}).resume());
    socket.write(
      `HTTP/1.1 101 UPGRADED\r\nContent-Type: ${STREAM}\r\nConnection: Upgrade\r\nUpgrade: tcp\r\n\r\n`,
    );
    const exec = execs.get(name);
    if (exec) exec.process = new PlainProcess(exec.command, exec.setting);
    const process = kind === "exec" ? exec.process : await containers.get(name).started;
    await (process ? relay(process, socket) : socket.end());
  });

  const socket = join(newVolume(), "engine.sock");
  await once(server.listen(socket), "listening");
  return {
    host: `unix://${socket}`,
    created,
    images,
    /** The names of all containers, volumes and networks. */
    everything: () => [...containers.keys(), ...volumes.keys(), ...networks.keys()],
    dropAttachments: () => attachments.forEach((attachment) => attachment.destroy()),
    async close() {
      attachments.forEach((attachment) => attachment.destroy());
      server.closeAllConnections();
      await once(server.close(), "close");
    },
  };
}
