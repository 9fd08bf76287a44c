import { LRUCache } from "lru-cache";
import type { Goal } from "../goals/goal.js";
import { typeOfTrigger, type Trigger } from "../triggers/trigger.js";

const MAX_PLANS = 1000;

/** The goal objects behind the latest plans. Losing them only costs evaluating the rules again. */
export class RecentPlans {
  readonly #goals = new LRUCache<string, readonly Goal[]>({ max: MAX_PLANS });

  get(trigger: Trigger, replan: number): readonly Goal[] | undefined {
    return this.#goals.get(keyOf(trigger, replan));
  }

  set(trigger: Trigger, replan: number, goals: readonly Goal[]): void {
    this.#goals.set(keyOf(trigger, replan), goals);
  }
}

const keyOf = (trigger: Trigger, replan: number): string =>
  [typeOfTrigger(trigger), trigger.push.id, trigger.push.after.sha, replan].join(" ");
