import { existsSync } from "node:fs";
import { ViewerDocument } from "../../protocol/generated/cli.js";
import { messageOf } from "../../support/errors.js";
import { DEFAULT_CONFIG } from "../commands/options.js";
import { loadMachine } from "../load-machine.js";
import { printJson } from "../print/json.js";
import { colors, columns, counted, plain, print } from "../print/output.js";
import { findHub } from "../remote/find-hub.js";
import { failure, type Check, type Connection, type DoctorOptions, type Finding } from "./check.js";
import { containerCheck } from "./container-checks.js";
import { configCheck, gitCheck } from "./host-checks.js";
import { forgesCheck, keyCheck, machinesCheck, reachableCheck, reposCheck } from "./hub-checks.js";
import { secretsCheck } from "./secret-checks.js";
import { slackCheck } from "./slack-check.js";

/** They run side by side, and are printed in this order. */
const checks: Check[] = [
  gitCheck,
  configCheck,
  reachableCheck,
  keyCheck,
  machinesCheck,
  reposCheck,
  forgesCheck,
  slackCheck,
  secretsCheck,
  containerCheck,
];

const marks: Record<Finding["status"], string> = {
  ok: colors.green("✔"),
  skipped: colors.dim("-"),
  warning: colors.yellow("!"),
  failure: colors.red("✘"),
};

export async function doctor(options: DoctorOptions): Promise<void> {
  const hasConfig = options.config !== undefined || existsSync(DEFAULT_CONFIG);
  const machine = hasConfig ? loadMachine(options.config) : Promise.resolve(undefined);
  const examination = { options, machine, connection: connect(options) };
  const results = checks.map(async (check) => {
    const found = await check
      .run(examination)
      .catch((error: unknown) => [failure(messageOf(error), "Mend that, and run sdm doctor again.")]);
    return found.map((finding) => ({ name: check.name, ...finding }));
  });
  const findings = (await Promise.all(results)).flat();
  const countOf = (wanted: Finding["status"]): number =>
    findings.filter(({ status }) => status === wanted).length;
  if (countOf("failure") > 0) process.exitCode = 1;
  if (options.json) return printJson({ ok: countOf("failure") === 0, checks: findings });

  const rows = findings.flatMap((finding) => [
    [`${marks[finding.status]} ${finding.name}`, plain(finding.message)],
    ...("fix" in finding ? [["", colors.cyan(`→ ${plain(finding.fix)}`)]] : []),
  ]);
  print(
    ...columns(rows),
    "",
    `${counted(countOf("failure"), "failure")}, ${counted(countOf("warning"), "warning")}.`,
  );
}

async function connect(options: DoctorOptions): Promise<Connection> {
  const hub = findHub(options);
  return { ...hub, ...(await hub.graph.request(ViewerDocument)) };
}
