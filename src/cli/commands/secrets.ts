import type { Command } from "commander";

export function secretCommands(_program: Command): void {}
