import type { ParameterDefinitions, ParametersOf } from "../commands/parameter-definitions.js";
import { GeneratorCommand, type GeneratorRegistration } from "../generators/generator-command.js";
import { InspectionCommand, type CodeInspectionRegistration } from "../inspections/inspection-command.js";
import type { MethodsOf } from "../machine.js";
import type { CodeTransformRegistration } from "../transforms/registration.js";
import { TransformCommand } from "../transforms/transform-command.js";

type None = Record<never, never>;
type OrMaker<Registration> = Registration | (() => Registration);

export interface FleetMethods {
  /** Adds a command that changes repositories, by commits, branches or pull requests. */
  addCodeTransformCommand<
    const Definitions extends ParameterDefinitions = None,
    Parameters = ParametersOf<Definitions>,
  >(
    registration: CodeTransformRegistration<Parameters, Definitions>,
  ): this;
  /** Adds a command that reads repositories, and reports on them. */
  addCodeInspectionCommand<
    Result,
    const Definitions extends ParameterDefinitions = None,
    Parameters = ParametersOf<Definitions>,
  >(
    registration: CodeInspectionRegistration<Result, Parameters, Definitions>,
  ): this;
  /** Adds a command that makes a new repository from a seed. */
  addGeneratorCommand<
    const Definitions extends ParameterDefinitions = None,
    Parameters = ParametersOf<Definitions>,
  >(
    registration: GeneratorRegistration<Parameters, Definitions>,
  ): this;
  /** `addCodeTransformCommand` for each of several, or of functions that make one. */
  addEditors(...editors: OrMaker<CodeTransformRegistration<never>>[]): this;
  /** `addGeneratorCommand` for each of several, or of functions that make one. */
  addGenerators(...generators: OrMaker<GeneratorRegistration<never>>[]): this;
}

const made = (given: unknown): never =>
  (typeof given === "function" ? (given as () => unknown)() : given) as never;

export const fleetMethods: MethodsOf<FleetMethods> = {
  addCodeTransformCommand: ({ added }, given) => added.commands.push(new TransformCommand(made(given))),
  addCodeInspectionCommand: ({ added }, given) => added.commands.push(new InspectionCommand(made(given))),
  addGeneratorCommand: ({ added }, given) => added.commands.push(new GeneratorCommand(made(given))),
  addEditors: ({ added }, ...all) =>
    added.commands.push(...all.map((one) => new TransformCommand(made(one)))),
  addGenerators: ({ added }, ...all) =>
    added.commands.push(...all.map((one) => new GeneratorCommand(made(one)))),
};
