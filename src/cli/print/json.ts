import { divert } from "./divert.js";

let result: object | undefined;

/** Gives the one document that a command with `--json` prints. It is written when the command has ended. */
export function printJson(document: object): void {
  result = document;
}

/**
 * Keeps standard output for that document, and sends all else to standard error. That lasts until the process
 * ends, since users' code may have left a timer that prints. The function that it returns writes the document,
 * or `otherwise` if the command failed before it had one.
 */
export function reserveOutputForJson(): (otherwise: object) => Promise<void> {
  const write = process.stdout.write.bind(process.stdout);
  divert(process.stdout, process.stderr.write.bind(process.stderr));
  return (otherwise) =>
    new Promise((resolve) =>
      write(`${JSON.stringify(result ?? otherwise, undefined, 2)}\n`, () => resolve()),
    );
}
