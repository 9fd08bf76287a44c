/** Sends what anyone writes to `stream`, such as a config's `console.log`, to `write` instead. */
export function divert(stream: NodeJS.WriteStream, write: (...args: never[]) => boolean): Disposable {
  const original = stream.write.bind(stream);
  stream.write = write;
  return { [Symbol.dispose]: () => void (stream.write = original) };
}
