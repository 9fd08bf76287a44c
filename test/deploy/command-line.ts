import { expect } from "@jest/globals";
import { createProgram } from "../../src/cli/program.js";

/** The options that `sdm` would run with, given these words. It must know every one. */
export function optionsOf([name, ...words]: string[]) {
  const command = createProgram().commands.find((known) => known.name() === name);
  expect(command.parseOptions(words)).toEqual({ operands: [], unknown: [] });
  return command.opts();
}
