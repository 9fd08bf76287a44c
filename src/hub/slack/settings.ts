export interface SlackSettings {
  botToken: string;
  appToken: string;
  apiUrl: string;
}

/** Slack is set up wrongly. That is reported, and the hub runs without it. */
export interface SlackMisconfigured {
  problem: string;
}

export type SlackSetup = SlackSettings | SlackMisconfigured;

/** Undefined when neither token is set. A problem never repeats a value, which may be a secret. */
export function slackFromEnvironment(env: Record<string, string | undefined>): SlackSetup | undefined {
  const botToken = env.SLACK_BOT_TOKEN?.trim() ?? "";
  const appToken = env.SLACK_APP_TOKEN?.trim() ?? "";
  const apiUrl = env.SDM_SLACK_URL?.trim() || "https://slack.com/api/";
  if (!botToken && !appToken) return undefined;
  if (!/^xoxb-[\x21-\x7e]+$/.test(botToken))
    return { problem: "SLACK_BOT_TOKEN must be the app's Bot User OAuth Token, which starts with xoxb-." };
  if (!/^xapp-[\x21-\x7e]+$/.test(appToken))
    return { problem: "SLACK_APP_TOKEN must be an App-Level Token, which starts with xapp-." };
  if (!/^https?:\/\/[^@?#]+$/.test(apiUrl) || !URL.canParse(apiUrl))
    return {
      problem: "SDM_SLACK_URL must be an http or https address alone, such as https://slack.com/api/.",
    };
  return { botToken, appToken, apiUrl };
}
