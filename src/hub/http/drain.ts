import type { FastifyInstance } from "fastify";
import { setTimeout as pause } from "node:timers/promises";
import { settledWithin } from "../../support/waiting.js";

const LAST_ANSWERS_MS = 5_000;

/** Stops a server without cutting off a webhook, which its forge would not send again. */
export class Drain {
  hasBegun = false;
  #unanswered = 0;
  #onIdle = (): void => undefined;

  constructor(private readonly app: FastifyInstance) {
    app.server.prependListener("request", ({ method }, response) => {
      if (this.hasBegun) response.setHeader("connection", "close");
      // A followed log never ends by itself, and whoever reads can ask again.
      if (method === "GET") return;
      this.#unanswered++;
      response.once("close", () => --this.#unanswered === 0 && this.#onIdle());
    });
  }

  /** Serves for `noticeMs` more, while a load balancer notices, and then only what has already come. */
  async run(noticeMs = 0): Promise<void> {
    this.hasBegun = true;
    if (noticeMs > 0) await pause(noticeMs);
    this.app.server.close();
    if (this.#unanswered === 0) return;
    await settledWithin(new Promise<void>((resolve) => (this.#onIdle = resolve)), LAST_ANSWERS_MS);
  }
}
