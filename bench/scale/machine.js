// A machine that is only the protocol.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { WebSocket } from "ws";
import { KEY } from "../measure.js";

export const SLOTS = 4;
const HEARTBEAT_MS = 5_000;
export const authorization = `Bearer ${KEY}`;

export async function post(url, headers, body) {
  const answer = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body,
  });
  if (!answer.ok) throw new Error(`${url} answered ${answer.status}: ${await answer.text()}`);
  return answer.text();
}

/** It acknowledges each push, and ends each goal at once. Returns what disconnects it. */
export async function connectMachine(hub, seen) {
  const registration = {
    ...{
      name: "bench",
      version: "1",
      policy: { name: "durable" },
      team_ids: ["local"],
      instance: randomUUID(),
    },
    events: [
      { subscription: "subscription P { Push { id after { sha } repo { owner name } } }", plans: true },
    ],
    goals: { subscription: "subscription G { SdmGoal { id uniqueName set { push { branch } } } }" },
  };
  const { url } = JSON.parse(
    await post(`${hub.url}/registration`, { authorization }, JSON.stringify(registration)),
  );
  const socket = new WebSocket(url);
  const send = (frame) => socket.send(JSON.stringify(frame));
  const held = new Map();
  let calls = 0;
  socket.on("message", (text) => {
    const { data, extensions, assign, reply } = JSON.parse(text);
    if (data) {
      seen.pushes.push(data.Push[0]);
      send({ correlation_id: extensions.correlation_id, status: { code: 0 } });
    } else if (assign) {
      held.set(++calls, assign.token);
      send({
        id: calls,
        call: { kind: "end", token: assign.token, end: { kind: "finished", state: "success" } },
      });
    } else if (reply && held.delete(reply.id) && !reply.refused) seen.ended++;
  });
  await once(socket, "open");
  const beat = () => send({ heartbeat: { slots: SLOTS, tokens: [...held.values()], draining: false } });
  const timer = setInterval(beat, HEARTBEAT_MS);
  beat();
  return () => (clearInterval(timer), socket.close(1000), once(socket, "close"));
}
