import { SdmError } from "../../support/errors.js";

/** Node ends without a word when all that is left is a promise that nothing can settle. */
export async function unlessStalled<T>(work: Promise<T>): Promise<T> {
  let stalled = (): void => undefined;
  const stall = new Promise<never>((_, reject) => {
    stalled = () => reject(new SdmError("config", "It awaits a promise that never settles."));
  });
  process.once("beforeExit", stalled);
  try {
    return await Promise.race([work, stall]);
  } finally {
    process.off("beforeExit", stalled);
  }
}
