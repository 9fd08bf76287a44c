/** Undoes things last to first. Node 20 lacks `AsyncDisposableStack`, whose names these are. */
export class Cleanup implements AsyncDisposable {
  private steps: (() => unknown)[] = [];

  defer(step: () => unknown): void {
    this.steps.push(step);
  }

  use<T extends AsyncDisposable>(resource: T): T {
    this.defer(() => resource[Symbol.asyncDispose]());
    return resource;
  }

  /** Hands the steps to a new owner, once a start that could have failed halfway has not. */
  move(): Cleanup {
    const owner = new Cleanup();
    owner.steps = this.steps.splice(0);
    return owner;
  }

  /** Runs every step, even after one that throws. */
  async [Symbol.asyncDispose](): Promise<void> {
    const step = this.steps.pop();
    try {
      await step?.();
    } finally {
      if (step) await this[Symbol.asyncDispose]();
    }
  }
}
