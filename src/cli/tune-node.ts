import { setFlagsFromString } from "node:v8";

/**
 * V8 would optimise the WebAssembly in `fetch` after one request. That costs a tenth of a second and leaves 8 MB,
 * which slows every start of a child process. Code that is really hot is still optimised.
 */
export const spareWasmOptimiser = (): void => setFlagsFromString("--wasm-tiering-budget=1000000000");
