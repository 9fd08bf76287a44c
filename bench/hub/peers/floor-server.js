// The least that a receiver can do: check the signature, parse the body, and store nothing.
import { createHmac } from "node:crypto";
import { createServer } from "node:http";

createServer((request, response) => {
  const chunks = [];
  request.on("data", (chunk) => chunks.push(chunk));
  request.on("end", () => {
    const body = Buffer.concat(chunks);
    const signature = `sha256=${createHmac("sha256", process.env.WEBHOOK_SECRET).update(body).digest("hex")}`;
    const isGood = signature === request.headers["x-hub-signature-256"] && JSON.parse(body);
    response.writeHead(isGood ? 202 : 401, { "content-length": 0 }).end();
  });
}).listen(process.env.PORT, "127.0.0.1");
