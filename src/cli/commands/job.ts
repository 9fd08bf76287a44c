import type { Command } from "commander";

/** The steps that a Kubernetes Job runs around a goal's containers. People have no use for them. */
export function jobCommands(program: Command): void {
  const job = program.command("job", { hidden: true }).description("the steps of a goal's Kubernetes Job");
  job
    .command("fetch <step-file> <root> <state>")
    .description("put the checkout, the inputs and the goal's event under root")
    .action(async (file: string, root: string, state: string) =>
      (await import("../job/steps.js")).fetchStep(file, { root, state }),
    );
  job
    .command("finish <step-file> <root> <state>")
    .description("hand the outputs to the hub, and print the result")
    .action(async (file: string, root: string, state: string) =>
      (await import("../job/steps.js")).finishStep(file, { root, state }),
    );
}
