import { SdmError } from "../../index.js";
import type { RugKind } from "../api/decorators.js";
import type { Plan } from "../api/handlers.js";
import type { Archive } from "../archive/archive.js";
import type { LoadedRug } from "../archive/find-rugs.js";
import { valuesOf } from "../archive/parameters.js";
import { Draft } from "../model/draft.js";
import { refusingOthers } from "../model/members.js";
import type { RugProject } from "../model/project.js";
import { matchEvent } from "../paths/event-tree.js";
import { parsePath } from "../paths/parse.js";

/** A Rug as a step holds it. */
interface Handle {
  name: string;
}

/** The state of one scenario, and what its steps can do. */
export class World {
  project: RugProject;
  /** Why a step threw. */
  aborted?: string;
  readonly #archive: Archive;
  readonly #values = new Map<string, unknown>();
  readonly #listening: [Archive, LoadedRug][] = [];
  #invalid: Error | null = null;
  #hasFailed = false;
  #isModified = false;
  #plans: Plan[] = [];

  constructor(archive: Archive) {
    this.#archive = archive;
    this.project = archive.project(Draft.empty(), "project");
  }

  get(key: string): unknown {
    return this.#values.get(key) ?? null;
  }

  put(key: string, value: unknown): void {
    this.#values.set(key, value);
  }

  startFromArchive({ withRugs }: { withRugs: boolean }): void {
    const draft = this.#archive.files.fresh();
    if (!withRugs) draft.removeFolder(".atomist");
    this.project = this.#archive.project(draft, this.project.name);
  }

  editor(name: string): Handle {
    return this.#handle("editor", name);
  }

  generator(name: string): Handle {
    return this.#handle("generator", name);
  }

  commandHandler(name: string): Handle {
    return this.#handle("command-handler", name);
  }

  editWith({ name }: Handle, parameters: object = {}): void {
    this.#record(
      () => (this.#isModified = this.#archive.edit(this.project.draft, this.project.name, name, parameters)),
    );
  }

  generateWith({ name }: Handle, projectName: string, parameters: object = {}): void {
    this.#record(() => {
      this.project = this.#archive.project(
        this.#archive.generate(projectName, name, parameters),
        projectName,
      );
      this.#isModified = true;
    });
  }

  invokeHandler({ name }: Handle, parameters: object = {}): void {
    const [archive, rug] = this.#archive.find("command-handler", name);
    const context = refusingOthers("HandlerContext", { teamId: "test" });
    this.#record(() => {
      this.#plans = [
        archive.call(rug, { ...parameters, ...valuesOf(rug.parameters, parameters) }, [context]) as Plan,
      ];
    });
  }

  registerHandler(name: string): void {
    this.#listening.push(this.#archive.find("event-handler", name));
  }

  sendEvent(event: object): void {
    this.#plans = this.#listening.flatMap(([archive, rug]) => {
      const match = matchEvent(event, parsePath(rug.expression ?? ""));
      return match ? [archive.call(rug, {}, [match]) as Plan] : [];
    });
  }

  plan(): Plan | null {
    return this.#plans[0] ?? null;
  }

  requiredPlan(): Plan {
    const plan = this.plan();
    if (!plan) throw new Error("No handler has returned a plan.");
    return plan;
  }

  planCount(): number {
    return this.#plans.length;
  }

  modificationsMade(): boolean {
    return this.#isModified;
  }

  failed(): boolean {
    return this.#hasFailed;
  }

  invalidParameters(): Error | null {
    return this.#invalid;
  }

  #handle(kind: RugKind, name: string): Handle {
    this.#archive.find(kind, name);
    return { name };
  }

  /** Invalid parameters are only noted. Any other error ends the step. */
  #record(run: () => unknown): void {
    [this.#invalid, this.#hasFailed, this.#isModified] = [null, false, false];
    try {
      run();
    } catch (error) {
      this.#hasFailed = true;
      if (!(error instanceof SdmError && error.code === "usage")) throw error;
      this.#invalid = error;
    }
  }
}
