import {
  Microgrammar,
  positionsIn,
  type Editable,
  type Match,
  type TextPosition,
} from "../microgrammar/index.js";
import { projectUtils } from "./project-utils.js";
import type { File, Globs, Project } from "./project.js";
import { decode } from "./text.js";

/** A match, and where it starts. */
export interface FileMatch<T, F = T> extends TextPosition {
  readonly path: string;
  readonly match: Match<T, F>;
}

/** Sets properties of `editable` to change the text that they came from. */
export type MatchUpdate<T, F = T> = (editable: Editable<T>, found: FileMatch<T, F>) => unknown;

async function search<T, F>(
  file: File,
  grammar: Microgrammar<T, F>,
): Promise<{ text: string; found: FileMatch<T, F>[] }> {
  const { text, encoding } = decode(await file.getContentBuffer());
  const matches = encoding === "binary" ? [] : grammar.findMatches(text);
  if (matches.length === 0) return { text, found: [] };
  const positionOf = positionsIn(text);
  return { text, found: matches.map((match) => ({ path: file.path, ...positionOf(match.$offset), match })) };
}

export async function findMatchesInFile<T, F>(
  file: File,
  grammar: Microgrammar<T, F>,
): Promise<FileMatch<T, F>[]> {
  return (await search(file, grammar)).found;
}

/** Gives the matches as they were before the update. The file is written only if its text changes. */
export async function updateMatchesInFile<T, F>(
  file: File,
  grammar: Microgrammar<T, F>,
  update: MatchUpdate<T, F>,
): Promise<FileMatch<T, F>[]> {
  const { text, found } = await search(file, grammar);
  const updatable = Microgrammar.updatable<T>(
    found.map(({ match }) => match),
    text,
  );
  for (const [index, editable] of updatable.matches.entries()) await update(editable, found[index]!);
  const updated = updatable.updated();
  if (updated !== text) await file.setContent(updated);
  return found;
}

/** The matches in the project's text files, in order of path and then of offset. */
export async function findMatches<T, F>(
  project: Project,
  globs: Globs,
  grammar: Microgrammar<T, F>,
): Promise<FileMatch<T, F>[]> {
  return (
    await projectUtils.gatherFromFiles(project, globs, (file) => findMatchesInFile(file, grammar))
  ).flat();
}

/**
 * Calls `update` on each match, in the order of `findMatches`, and saves the edits. Every other byte stays.
 * A file whose encoding cannot hold the new text is left alone, and listed in the project's `skippedFiles`.
 */
export async function updateMatches<T, F>(
  project: Project,
  globs: Globs,
  grammar: Microgrammar<T, F>,
  update: MatchUpdate<T, F>,
): Promise<FileMatch<T, F>[]> {
  const found: FileMatch<T, F>[][] = [];
  for (const file of await project.getFiles(globs))
    found.push(await updateMatchesInFile(file, grammar, update));
  return found.flat();
}
