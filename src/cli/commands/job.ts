import type { Command } from "commander";

export function jobCommands(_program: Command): void {}
