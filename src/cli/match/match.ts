import { microgrammar, MicrogrammarError, type Grammar } from "../../microgrammar/index.js";
import { findMatchesInFile, updateMatchesInFile, type FileMatch } from "../../project/matches.js";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import type { RepoOptions } from "../fleet/find-repos.js";
import { printJson } from "../print/json.js";
import { colors, counted, plain, print, remark } from "../print/output.js";
import { filesAt, type NamedFile } from "./files.js";

export interface MatchOptions extends RepoOptions {
  term?: string[];
  set?: string[];
  json?: boolean;
}

type Values = Record<string, string>;

interface Outcome {
  readonly path: string;
  readonly found: FileMatch<Values>[];
  readonly changed: boolean;
  /** Why the file could not be read or changed. */
  readonly problem?: string;
}

/** Fails when nothing matches, as grep does, and when a file could not be read or changed. */
export async function match(phrase: string, paths: string[], options: MatchOptions): Promise<void> {
  const grammar = grammarOf(phrase, assignments("--term", options.term, phrase));
  const edits = assignments("--set", options.set, phrase);
  const outcomes: Outcome[] = [];
  let files = 0;
  const note = (outcome: Outcome): void => {
    files++;
    if (!options.json) printOutcome(outcome);
    if (outcome.found.length > 0 || outcome.problem) outcomes.push(outcome);
  };
  const search = async (file: NamedFile): Promise<void> => note(await visit(file, grammar, edits));
  if (options.repo ?? options.org ?? options.all) {
    if (options.set)
      throw new SdmError("usage", '--set changes local files only. For repositories, use "sdm transform".');
    const { acrossRepos } = await import("./across-repos.js");
    await acrossRepos(paths, options, search, (path, problem) =>
      note({ path, problem, found: [], changed: false }),
    );
  } else {
    for (const file of await filesAt(paths.length > 0 ? paths : ["."])) await search(file);
  }

  const matches = outcomes.flatMap(({ path, found }) =>
    found.map(({ line, column, match }) => ({
      path,
      line,
      column,
      text: match.$matched,
      values: match.$value,
    })),
  );
  const changed = outcomes.filter((outcome) => outcome.changed).map(({ path }) => path);
  const skipped = outcomes.flatMap(({ path, problem }) => (problem ? { path, reason: problem } : []));
  if (options.json) printJson({ matches, changed, skipped });
  else if (matches.length === 0) remark(`No match in ${counted(files, "file")}.`);
  else if (options.set) remark(`Changed ${counted(changed.length, "file")}.`);
  if (matches.length === 0 || skipped.length > 0) process.exitCode = 1;
}

function assignments(option: string, given: string[] = [], phrase: string): Values {
  const names = [...phrase.matchAll(/\$\{([a-z\d]\w*)\}/gi)].map(([, name]) => name);
  const values: Values = {};
  for (const assignment of given) {
    const [, name, value] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
    if (name === undefined || value === undefined) {
      throw new SdmError("usage", `${option} ${assignment} has no "=". Write ${option} name=value.`);
    }
    if (!names.includes(name)) {
      const help =
        names.length > 0
          ? `It has: ${names.join(", ")}.`
          : "Put it in single quotes, so that the shell leaves ${...} alone.";
      throw new SdmError("usage", `${option} names "${name}", but the phrase has no \${${name}}. ${help}`);
    }
    if (Object.hasOwn(values, name))
      throw new SdmError("usage", `${option} names "${name}" twice. Keep one.`);
    values[name] = value;
  }
  return values;
}

function grammarOf(phrase: string, patterns: Values): Grammar<Values> {
  try {
    const terms = Object.fromEntries(
      Object.entries(patterns).map(([name, source]) => [name, new RegExp(source)]),
    );
    return microgrammar<Values>({ phrase, terms });
  } catch (cause) {
    if (!(cause instanceof MicrogrammarError || cause instanceof SyntaxError)) throw cause;
    throw new SdmError("usage", cause.message, { cause });
  }
}

async function visit(
  { path, file, project }: NamedFile,
  grammar: Grammar<Values>,
  edits: Values,
): Promise<Outcome> {
  try {
    if (Object.keys(edits).length === 0)
      return { path, found: await findMatchesInFile(file, grammar), changed: false };
    const found = await updateMatchesInFile(file, grammar, (editable) => Object.assign(editable, edits));
    const problem = project.skippedFiles.find((skipped) => skipped.path === file.path)?.reason;
    const differs = found.some(({ match }) => Object.keys(edits).some((name) => match[name] !== edits[name]));
    return { path, found, changed: differs && problem === undefined, problem };
  } catch (error) {
    // A file that cannot be read or written should not stop the others; a fault of our own should.
    if (codeOf(error) === undefined) throw error;
    return { path, found: [], changed: false, problem: messageOf(error) };
  }
}

function printOutcome({ path, found, problem }: Outcome): void {
  for (const { line, column, match } of found) {
    print(`${colors.cyan(plain(path))}:${line}:${column}: ${plain(match.$matched.trimEnd())}`);
  }
  if (problem) remark(`Skipped ${plain(path)}: ${plain(problem)}`);
}
