import { STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";

/** No timeout of the server's applies to such a socket, so it must not wait for the client to close it. */
export function refuseUpgrade(socket: Duplex, status: 401 | 503): void {
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () =>
    socket.destroy(),
  );
}
