import { SecretSafetyDocument, type SecretSafetyQuery } from "../../protocol/generated/cli.js";
import { hubCheck, ok, skipped, warning } from "./check.js";

export function safetyWarnings(safety: SecretSafetyQuery): { message: string; fix: string }[] {
  const warnings = safety.unconfinedMachines.map((name) => ({
    message: `${name} runs goals with no sandbox beside the hub, so whoever can push can read the hub's keys and every secret.`,
    fix: "Give its configuration `sandbox: true`, or run it on another host or as another user.",
  }));
  const lost = new Set(safety.Secret.filter(({ decryptable }) => !decryptable).map(({ name }) => name));
  if (lost.size > 0) {
    warnings.push({
      message: `The hub lacks the key that encrypted ${[...lost].join(", ")}.`,
      fix: "Start it with that SDM_ENCRYPTION_KEY, or set each again.",
    });
  }
  return warnings;
}

export const secretsCheck = hubCheck("secrets", async ({ graph, viewer }) => {
  if (viewer.role !== "admin") return [skipped("It needs a key with the admin role.")];
  const warnings = safetyWarnings(await graph.request(SecretSafetyDocument));
  if (warnings.length > 0) return warnings.map(({ message, fix }) => warning(message, fix));
  return [ok("The hub can decrypt them all, and knows of no unconfined machine beside it.")];
});
