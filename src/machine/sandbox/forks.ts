import { barredForFork } from "../../protocol/goals/forks.js";
import type { AssembledMachine } from "../assemble.js";
import { Container } from "../containers/container.js";
import type { Goal } from "../goals/goal.js";
import type { Trigger } from "../triggers/trigger.js";
import { isSandboxed } from "./sandbox.js";

export const isConfined = (machine: AssembledMachine, goal: Goal): boolean =>
  goal instanceof Container || isSandboxed(machine, goal);

/** The hub has asked this of the goal as it was planned. The config may have changed since. */
export const whyBarred = (
  machine: AssembledMachine,
  goal: Goal,
  { pullRequest }: Trigger,
): string | undefined =>
  pullRequest?.fromFork ? barredForFork({ ...goal.details, confined: isConfined(machine, goal) }) : undefined;
