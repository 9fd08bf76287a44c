import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";

/** A plain TCP load balancer on loopback. Each connection goes to the next target that accepts it. */
export async function startBalancer(targets: () => string[]) {
  const sockets = new Set<Socket>();
  let turn = 0;

  const track = (socket: Socket) => {
    sockets.add(socket.setNoDelay().unref());
    return socket.on("error", () => {}).once("close", () => sockets.delete(socket));
  };
  const forward = (client: Socket, [url, ...others]: string[]) => {
    if (!url || client.destroyed) return void client.destroy();
    const hub = track(connect(Number(new URL(url).port), "127.0.0.1"));
    const tryNext = () => forward(client, others);
    hub.once("close", tryNext).once("connect", () => {
      hub.off("close", tryNext).once("close", () => client.destroySoon());
      client.once("close", () => hub.destroySoon());
      client.pipe(hub).pipe(client);
    });
  };
  const server = createServer((client) => {
    const urls = targets();
    const first = turn++ % urls.length;
    forward(track(client), [...urls.slice(first), ...urls.slice(0, first)]);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");

  const cut = () => sockets.forEach((socket) => socket.destroy());
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** Breaks every connection. */
    cut,
    [Symbol.dispose]() {
      server.close();
      cut();
    },
  };
}
