import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { WebSocketServer, type WebSocket } from "ws";
import { parseMachineFrame } from "../../src/protocol/frames.js";
import { registrationRequest } from "../../src/protocol/registration.js";

/** Speaks the hub's side of the wire, checks all that it gets against the protocol, and can misbehave. */
export async function scriptedHub() {
  const hub = {
    url: "",
    registrations: [] as Record<string, unknown>[],
    /** Answers for the next registrations, in place of a welcome. */
    refusals: [] as { status: number; message: string }[],
    sockets: [] as { socket: WebSocket; frames: object[]; closeCode?: number }[],
    answersPings: true,
    repliesToCalls: true,
    logs: new Map<string, Buffer>(),
    ends: new Map<string, unknown>(),
    send: (frame: object) => hub.sockets.at(-1)!.socket.send(JSON.stringify(frame)),
    assign: (token: string) => hub.send({ assign: { token, attempt: 1, data: token } }),
    frames: (key: string) => hub.sockets.flatMap(({ frames }) => frames).filter((frame) => key in frame),
    async [Symbol.asyncDispose]() {
      for (const { socket } of hub.sockets) socket.terminate();
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };

  const server = createServer(async (request, response) => {
    const body = registrationRequest.parse(JSON.parse(await text(request)));
    hub.registrations.push({ ...body, authorization: request.headers.authorization });
    const refusal = hub.refusals.shift();
    const answer = refusal ? { code: "x", message: refusal.message } : { url: hub.url.replace("http", "ws") };
    response.writeHead(refusal?.status ?? 200).end(JSON.stringify(answer));
  });

  new WebSocketServer({ server }).on("connection", (socket) => {
    const session: (typeof hub.sockets)[number] = { socket, frames: [] };
    hub.sockets.push(session);
    socket.on("close", (code) => (session.closeCode = code));
    socket.on("message", (data) => {
      const parsed = parseMachineFrame(String(data));
      if ("problem" in parsed) throw new Error(parsed.problem);
      const { frame } = parsed;
      session.frames.push(frame);
      if ("ping" in frame && hub.answersPings) socket.send(JSON.stringify({ pong: frame.ping }));
      if (!("call" in frame) || !hub.repliesToCalls) return;
      const { call } = frame;
      if (call.kind === "end") hub.ends.set(call.token, call.end);
      if (call.kind === "log") {
        const log = hub.logs.get(call.token) ?? Buffer.alloc(0);
        if (call.offset === log.length)
          hub.logs.set(call.token, Buffer.concat([log, Buffer.from(call.data, "base64")]));
      }
      socket.send(JSON.stringify({ reply: { id: frame.id } }));
    });
  });

  await once(server.listen(0, "127.0.0.1"), "listening");
  hub.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return hub;
}
