import { posix } from "node:path";
import { SdmError } from "../../index.js";
import { type FileTypes, pathExpressionEngine } from "../paths/project-tree.js";
import { type Draft, normalPath } from "./draft.js";
import { RugFile } from "./file.js";
import { refusingOthers } from "./members.js";
import { render, TEMPLATE_SUFFIX } from "./templates.js";

/** What a project needs of the archive whose Rug is working on it. */
export interface Backing {
  files: Draft;
  types: FileTypes;
  /** Runs an editor that the archive can see. */
  editWith(draft: Draft, projectName: string, editor: string, parameters: object): void;
  log(line: string): void;
}

const TEMPLATES = ".atomist/templates";

export const rugProject = (draft: Draft, name: string, backing: Backing): RugProject =>
  refusingOthers("Project", new RugProject(draft, name, backing));

/** Rug's synchronous `Project`, over a draft of one of ours. */
export class RugProject {
  readonly #backing: Backing;

  constructor(
    readonly draft: Draft,
    readonly name: string,
    backing: Backing,
  ) {
    this.#backing = backing;
  }

  get context(): object {
    const engine = pathExpressionEngine(this.draft, this.#backing.types);
    const emptyProject = () => {
      const empty = this.draft.fresh();
      empty.removeFolder("");
      return rugProject(empty, this.name, this.#backing);
    };
    return refusingOthers("Project.context", { pathExpressionEngine: engine, emptyProject });
  }

  get files(): RugFile[] {
    return this.draft.paths().map((path) => this.#file(path));
  }

  get fileCount(): number {
    return this.draft.paths().length;
  }

  findFile(path: string): RugFile | null {
    return this.fileExists(path) ? this.#file(normalPath(path)) : null;
  }

  fileExists(path: string): boolean {
    return this.draft.has(normalPath(path));
  }

  directoryExists(path: string): boolean {
    return this.draft.hasFolder(normalPath(path));
  }

  fileContains(path: string, text: string): boolean {
    return this.findFile(path)?.contains(text) ?? false;
  }

  fileHasContent(path: string, text: string): boolean {
    return this.findFile(path)?.content === text;
  }

  /** As in Rug, a backslash followed by `n` becomes a line break. */
  addFile(path: string, text: string): void {
    this.draft.add(normalPath(path), text.replaceAll("\\n", "\n"));
  }

  deleteFile(path: string): void {
    this.draft.remove(normalPath(path));
  }

  copyFile(from: string, to: string): void {
    if (this.fileExists(from)) this.draft.copy(this.draft, normalPath(from), normalPath(to));
  }

  addDirectory(name: string, parent: string): void {
    this.addDirectoryAndIntermediates(posix.join(parent, name));
  }

  addDirectoryAndIntermediates(path: string): void {
    this.draft.addFolder(normalPath(path));
  }

  deleteDirectory(path: string): void {
    this.draft.removeFolder(normalPath(path));
  }

  replace(literal: string, replacement: string): void {
    for (const file of this.#textFiles()) file.replace(literal, replacement);
  }

  regexpReplace(pattern: string, replacement: string): void {
    for (const file of this.#textFiles()) file.regexpReplace(pattern, replacement);
  }

  replaceInPath(literal: string, replacement: string): void {
    const before = this.files.filter(({ path }) => literal !== "" && path.includes(literal));
    // In this order, no file lands on one that has yet to move.
    const direction = replacement.length > literal.length ? -1 : 1;
    for (const file of before.sort((a, b) => direction * (a.path.length - b.path.length))) {
      file.setPath(file.path.replaceAll(literal, () => replacement));
    }
  }

  describeChange(text: string): void {
    this.#backing.log(text);
  }

  editWith(editor: string, parameters: object = {}): void {
    this.#backing.editWith(this.draft, this.name, editor, parameters);
  }

  backingArchiveProject(): RugProject {
    return rugProject(this.#backing.files.fresh(), this.name, this.#backing);
  }

  copyEditorBackingFileOrFail(path: string): void {
    this.copyEditorBackingFileOrFailToDestination(path, path);
  }

  copyEditorBackingFileOrFailToDestination(from: string, to: string): void {
    if (this.fileExists(to))
      throw new SdmError("conflict", `Cannot copy ${from}: the project already has ${to}.`);
    this.draft.copy(this.#backing.files, this.#backingFile(from), normalPath(to));
  }

  copyEditorBackingFilesPreservingPath(folder: string): void {
    this.copyEditorBackingFilesWithNewRelativePath(folder, folder);
  }

  copyEditorBackingFilesWithNewRelativePath(folder: string, to: string): void {
    for (const [path, inside] of this.#backingFiles(folder)) {
      this.draft.copy(this.#backing.files, path, normalPath(posix.join(to, inside)));
    }
  }

  merge(template: string, path: string, values: object = {}): void {
    const text = this.#backing.files.read(this.#backingFile(posix.join(TEMPLATES, template)));
    this.draft.add(normalPath(path), render(template, text, values));
  }

  mergeTemplates(folder: string, to: string, values: object = {}): void {
    for (const [path, inside] of this.#backingFiles(posix.join(TEMPLATES, folder))) {
      const target = posix.join(to, render(inside.endsWith(".vm") ? inside : ".mustache", inside, values));
      if (TEMPLATE_SUFFIX.test(path))
        this.merge(posix.join(folder, inside), target.replace(TEMPLATE_SUFFIX, ""), values);
      else this.draft.copy(this.#backing.files, path, normalPath(target));
    }
  }

  #file(path: string): RugFile {
    return refusingOthers("File", new RugFile(this.draft, path));
  }

  #textFiles(): RugFile[] {
    return this.files.filter((file) => !file.content.includes("\0"));
  }

  #backingFile(path: string): string {
    if (this.#backing.files.has(normalPath(path))) return normalPath(path);
    throw new SdmError("not-found", `The archive has no file ${path}.`);
  }

  /** Each file's path, and its path from the folder. */
  #backingFiles(folder: string): [string, string][] {
    const top = normalPath(folder);
    const paths = this.#backing.files.paths(top);
    if (paths.length === 0) throw new SdmError("not-found", `The archive has no folder ${folder}.`);
    return paths.map((path) => [path, top === "" ? path : path.slice(top.length + 1)]);
  }
}
