/** Sends what anyone writes to `stream`, such as a config's `console.log`, to `write` instead. */
export function divert(stream: NodeJS.WriteStream, write: (...args: never[]) => boolean): Disposable {
  const original = stream.write.bind(stream);
  stream.write = write;
  return { [Symbol.dispose]: () => void (stream.write = original) };
}

export type JsonPrinter = (document: object) => Promise<void>;

/**
 * Keeps standard output for one JSON document, and sends all else to standard error. That lasts until the
 * process ends, since users' code may have left a timer that prints.
 */
export function reserveOutputForJson(): JsonPrinter {
  const write = process.stdout.write.bind(process.stdout);
  divert(process.stdout, process.stderr.write.bind(process.stderr));
  return (document) =>
    new Promise((resolve) => write(`${JSON.stringify(document, undefined, 2)}\n`, () => resolve()));
}
