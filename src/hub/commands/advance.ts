import { DEFAULT_COMMAND_TIMEOUT_MS, type RegisteredCommand } from "../../protocol/chat/commands.js";
import {
  checkParameters,
  toParameterText,
  type ParameterProblem,
  type ParameterSpec,
} from "../../protocol/chat/parameters.js";
import { SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { LEASE_MS } from "../machines/sessions.js";
import { fromJson, toJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import type { Listed } from "./catalog.js";
import { fillMapped } from "./mapped.js";
import { updateRun } from "./runs.js";
import type { RunInput, RunRow } from "./tables.js";
import { withTimeLimit } from "./time-limit.js";

const ANSWER_MS = 60 * 60_000;

/** Asks for what a run lacks, or else lets it go on: to its machine's queue, or to the hub's own code. */
export async function advance(
  hub: Hub,
  tx: Transaction,
  run: RunRow,
  { listed, input }: { listed: Listed; input: RunInput },
): Promise<RunRow> {
  const { command, machine, available } = listed;
  if (!available) {
    throw new SdmError(
      "unavailable",
      `${command.name} belongs to the machine "${machine}", which is not connected. Start it.`,
    );
  }
  const specs = specsOf(command, input);
  const { values, problems } = withTimeLimit(() => checkParameters(specs, input.given));
  const call = { requester: fromJson(run.requester), place: run.place, given: input.given };
  const mapped = await fillMapped(hub, tx.db, command.mapped_parameters, call);
  problems.push(...checkParameters(mapped.questions, {}).problems);
  const checked = Object.entries(values).map(([name, value]) => [name, toParameterText(value)] as const);
  if (problems.length > 0) {
    const valid = new Map(checked);
    const form = specs
      .filter(
        ({ name, displayable }) =>
          problems.some((one) => one.name === name) || (displayable !== false && run.round === 0),
      )
      .map((spec) => ({ ...spec, default_value: valid.get(spec.name) ?? spec.default_value }));
    return ask(tx, run, { input, questions: [...mapped.questions, ...form], problems });
  }

  // Values that no spec names go too: the handler may be about to prompt for them.
  const declared = [...specs, ...command.mapped_parameters].map(({ name }) => name);
  const others = Object.entries(input.given).filter(([name]) => !declared.includes(name));
  const ready = {
    parameters: Object.fromEntries([...others, ...checked]),
    mapped: mapped.values,
    secrets: command.secrets.map(({ uri }) => uri),
    repoId: mapped.repoId,
    timeoutMs: command.timeout_ms ?? DEFAULT_COMMAND_TIMEOUT_MS,
  };
  return updateRun(tx, run, {
    ...{ state: machine === null ? "running" : "queued", deadline: Date.now() + LEASE_MS },
    ...{ input: toJson<RunInput>({ ...input, ready }), questions: toJson([]), problems: toJson([]) },
  });
}

/** A prompt's spec replaces a declared one of the same name. */
function specsOf({ parameters }: RegisteredCommand, { prompted }: RunInput): ParameterSpec[] {
  const all = new Map([...parameters, ...prompted].map((spec) => [spec.name, spec]));
  return [...all.values()].sort((a, b) => (a.order ?? Number.MAX_VALUE) - (b.order ?? Number.MAX_VALUE));
}

interface Asking {
  input: RunInput;
  questions: ParameterSpec[];
  problems: ParameterProblem[];
}

function ask(tx: Transaction, run: RunRow, { input, questions, problems }: Asking): Promise<RunRow> {
  return updateRun(tx, run, {
    ...{ state: "asking", deadline: Date.now() + ANSWER_MS, sessionId: null },
    ...{ input: toJson(input), questions: toJson(questions), problems: toJson(problems) },
  });
}

/** A running command wants more. It starts over once it has that. */
export function prompt(
  tx: Transaction,
  run: RunRow,
  { questions, values }: { questions: ParameterSpec[]; values?: RunInput["given"] },
): Promise<RunRow> {
  const { ready, ...earlier } = fromJson(run.input);
  // A mapped value is worked out again. It comes back without its owner, and so could mean another repository.
  const kept = Object.entries(values ?? {}).filter(([name]) => !Object.hasOwn(ready?.mapped ?? {}, name));
  const given = { ...earlier.given, ...Object.fromEntries(kept) };
  const prompted = [
    ...earlier.prompted.filter((old) => !questions.some(({ name }) => name === old.name)),
    ...questions,
  ];
  const { problems } = withTimeLimit(() => checkParameters(questions, given));
  return ask(tx, run, { input: { ...earlier, given, prompted }, questions, problems });
}
