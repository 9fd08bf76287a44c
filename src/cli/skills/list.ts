import {
  ListSkillsDocument,
  type ListSkillsQuery,
  type SkillSettingsFragment,
} from "../../protocol/generated/cli.js";
import { takesSeveral, type ParameterSpec } from "../../protocol/chat/parameters.js";
import { labelOfConfiguration } from "../../protocol/skills.js";
import { SdmError } from "../../support/errors.js";
import { printJson } from "../print/json.js";
import { colors, columns, plain, print } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { asPairs } from "./values.js";

type Skill = ListSkillsQuery["Skill"][number];

export async function listSkills(skill: string | undefined, options: HubOptions): Promise<void> {
  const found = await findHub(options).graph.request(ListSkillsDocument, { skill });
  const { Skill: skills, SkillConfiguration: configurations } = found;
  if (skill && skills.length + configurations.length === 0)
    throw new SdmError("not-found", `No machine offers the skill "${plain(skill)}". See: sdm skill list`);
  if (options.json) return printJson({ skills, configurations });

  if (skills.length === 0) print("No machine offers skills. Start one: sdm start");
  else if (skill) print(...skills.flatMap(details));
  else print(...columns(skills.map(({ name, description }) => [colors.bold(name), plain(description)])));
  print("");
  if (configurations.length === 0) return print(`Turn one on with: sdm skill enable ${skill ?? "SKILL"}`);
  const rows = configurations.map((one) => [
    labelOfConfiguration(one),
    one.enabled ? colors.green("on") : "off",
    [describeReach(one), ...asPairs(one.parameters), ...asPairs(one.integrations)].join("  "),
  ]);
  const problems = configurations
    .filter(({ problem }) => problem)
    .map((one) => `${colors.yellow("!")} ${labelOfConfiguration(one)}: ${plain(one.problem ?? "")}`);
  print(...columns(rows), ...problems);
}

export function describeReach({
  repos,
  excludeRepos,
  refs,
  events,
  schedule,
}: SkillSettingsFragment): string {
  const few = (names: string[]): string =>
    names.slice(0, 3).join(", ") + (names.length > 3 ? ` and ${names.length - 3} more` : "");
  const parts = [
    repos.length > 0 ? few(repos) : "all repositories",
    excludeRepos.length > 0 && `but ${few(excludeRepos)}`,
    events.length > 0 && `on ${events.join(", ")}`,
    schedule && `(${schedule})`,
    refs.length > 0 && `of ${few(refs)}`,
  ];
  return plain(parts.filter(Boolean).join(" "));
}

function details(skill: Skill): string[] {
  const rows = [
    ...(skill.parameters as ParameterSpec[]).map((spec) => parameterCells(`${spec.name}=`, spec)),
    ...(skill.secretParameters as ParameterSpec[]).map((spec) =>
      parameterCells(`--secret ${spec.name}`, spec),
    ),
    ...skill.integrations.map(({ name, required, type }) => [
      `--integration ${name}=`,
      `${type.name}${required ? ", required" : ""}`,
      "",
    ]),
  ];
  const events = skill.events.map((event) =>
    skill.defaultEvents.includes(event) ? event : `${event} (with --on)`,
  );
  const lines = [
    `${[skill.displayName, skill.version].filter(Boolean).join(" ")}, from ${skill.machines.join(", ")}`,
    skill.description,
    `Runs on: ${[...events, ...skill.commands.map((name) => `the command ${name}`)].join(", ")}`,
  ];
  return [
    ...lines.map(plain),
    ...columns(
      rows.map((row) => row.map(plain)),
      "  ",
    ),
  ];
}

function parameterCells(label: string, spec: ParameterSpec): string[] {
  const { type, required, default_value: usual, description, display_name } = spec;
  const facts = [
    typeof type === "object"
      ? type.options.map(({ value }) => value).join("|")
      : type !== "freeChoices" && type,
    takesSeveral(spec) && "a list",
    required && "required",
    usual !== undefined && `default ${String(usual)}`,
  ];
  return [label, facts.filter(Boolean).join(", "), description ?? display_name ?? ""];
}
