import { createHmac, randomUUID } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";

export const SECRET = "bench";
const BODY_BYTES = 8800;

let serial = 0;
const nextSha = () => `c${(++serial).toString(16).padStart(39, "0")}`;

/** A push shaped like GitHub's, most of which is addresses that nobody reads. */
export function template(id) {
  const person = { name: "Bench", email: "bench@example.com", username: "bench" };
  const commit = {
    id: "AFTER",
    message: "Change a file",
    timestamp: "2026-01-01T00:00:00Z",
    author: person,
    committer: person,
    modified: ["a.js"],
  };
  const repository = {
    id,
    name: `repo-${id}`,
    owner: { login: "bench", type: "Organization" },
    private: true,
    default_branch: "main",
  };
  const body = {
    ref: "refs/heads/main",
    before: "BEFORE",
    after: "AFTER",
    repository,
    commits: [commit],
    head_commit: commit,
    pusher: person,
    sender: { login: "bench" },
  };
  for (let index = 0; JSON.stringify(body).length < BODY_BYTES - 150; index++) {
    repository[`link_${index}_url`] = `https://forge.example.com/repos/bench/repo-${id}/link/${index}`;
  }
  return JSON.stringify(body);
}

/**
 * Sends signed pushes to a loopback port for `ms`, one repository and one request at a time on each
 * connection. Raw sockets leave the most CPU to the server.
 */
export async function burst({ port, path }, { connections, ms, heads }) {
  const latencies = [];
  const start = performance.now();
  const sender = async (_, index) => {
    const text = template(index + 1);
    const socket = connect(port, "127.0.0.1").setNoDelay();
    await once(socket, "connect");
    let sentAt;
    const send = () => {
      const before = heads[index] ?? "0".repeat(40);
      const body = text.replace("BEFORE", before).replaceAll("AFTER", (heads[index] = nextSha()));
      const signature = createHmac("sha256", SECRET).update(body).digest("hex");
      sentAt = performance.now();
      socket.write(
        `POST ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n` +
          `X-GitHub-Event: push\r\nX-GitHub-Delivery: ${randomUUID()}\r\nX-Hub-Signature-256: sha256=${signature}\r\n\r\n${body}`,
      );
    };
    socket.on("data", (answer) => {
      const head = answer.toString("latin1", 0, 12);
      if (!head.startsWith("HTTP/1.1 ")) return;
      if (head[9] !== "2") return socket.destroy(new Error(`Refused: ${answer}`));
      latencies.push(performance.now() - sentAt);
      if (performance.now() - start < ms) send();
      else socket.end();
    });
    send();
    await once(socket, "close");
  };
  await Promise.all(Array.from({ length: connections }, sender));
  const seconds = (performance.now() - start) / 1000;
  latencies.sort((a, b) => a - b);
  const at = (share) => latencies[Math.floor(latencies.length * share)];
  return { count: latencies.length, rate: latencies.length / seconds, p50: at(0.5), p99: at(0.99) };
}
