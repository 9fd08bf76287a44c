// Loaded into a hub. On a signal it collects its garbage, and writes how many bytes are left in use.
import { writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

setFlagsFromString("--expose-gc");
process.on("SIGUSR2", () => {
  runInNewContext("gc")();
  const { heapUsed, external } = process.memoryUsage();
  writeFileSync(process.env.BENCH_HEAP_FILE, String(heapUsed + external));
});
