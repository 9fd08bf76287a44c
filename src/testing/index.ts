export type { GoalState } from "../protocol/goals/goal-states.js";
export type { RuleResult } from "../protocol/goals/plan.js";
export type { Files } from "./scratch-repo.js";
export {
  startTestMachine,
  type TestMachine,
  type TestMachineOptions,
  type TestPushOptions,
} from "./test-machine.js";
export type { TestChat, TestCommand, TestCommandOptions, TestMessage, TestParameters } from "./test-chat.js";
export type { TestSkillConfiguration, TestSkills, TestSkillValues } from "./test-skills.js";
export type { TestGoal, TestRun } from "./test-run.js";
export type {
  TestBuild,
  TestEvents,
  TestIssue,
  TestListenerFailure,
  TestPullRequest,
} from "./test-events.js";
