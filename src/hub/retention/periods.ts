import { DAY_MS, numberSetting, type Environment } from "../../support/number-setting.js";

export interface Period {
  days: number;
  /** The environment variable that changes it. */
  variable?: string;
  least?: number;
}

export const periods = {
  history: { days: 400, variable: "SDM_HISTORY_DAYS" },
  logs: { days: 90, variable: "SDM_LOGS_DAYS" },
  outputs: { days: 30, variable: "SDM_OUTPUTS_DAYS" },
  caches: { days: 7, variable: "SDM_CACHES_DAYS" },
  // A stored webhook is what stops a forge's redelivery from being taken as new.
  webhooks: { days: 14, variable: "SDM_WEBHOOKS_DAYS", least: 7 },
  customEvents: { days: 90, variable: "SDM_CUSTOM_EVENTS_DAYS" },
  messages: { days: 90, variable: "SDM_MESSAGES_DAYS" },
  commandRuns: { days: 30, variable: "SDM_COMMAND_RUNS_DAYS" },
  campaigns: { days: 180, variable: "SDM_CAMPAIGNS_DAYS" },
  waitingEvents: { days: 7 },
  setAsideEvents: { days: 30 },
  // As long as an event may be delivered again.
  messageReceipts: { days: 40 },
  // Slack tries an event again for minutes, or for a day where the app asks for delayed events.
  slackReceipts: { days: 2 },
} satisfies Record<string, Period>;

export type PeriodName = keyof typeof periods;

/** In milliseconds. */
export type Lengths = Record<PeriodName, number>;

export function lengthsFrom(env: Environment): Lengths {
  const lengths = Object.fromEntries(
    Object.entries<Period>(periods).map(([name, { days, variable, least }]) => [
      name,
      DAY_MS * (variable ? numberSetting(env, variable, days, least) : days),
    ]),
  ) as Lengths;
  return { ...lengths, logs: Math.min(lengths.logs, lengths.history) };
}
