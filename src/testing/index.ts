export type { RuleResult } from "../protocol/goals/plan.js";
export { startTestMachine, type TestMachine, type TestMachineOptions } from "./test-machine.js";
export type { TestCommand, TestMessage } from "./test-chat.js";
export type { TestGoal, TestRun } from "./test-run.js";
