// Rugs are written with "\n", and must find their text in files saved on Windows too.

const isCrlf = (text: string): boolean => text.includes("\r\n") && !/(?<!\r)\n/.test(text);

export const withLineEndsOf = (model: string, text: string): string =>
  isCrlf(model) ? text.replace(/\r?\n/g, "\r\n") : text;

/** A pattern that mentions a carriage return gets the text as it is. */
export const withPlainLineEnds = (text: string, pattern: string): string =>
  isCrlf(text) && !/\r|\\r/.test(pattern) ? text.replaceAll("\r\n", "\n") : text;
