/** An environment variable. Blank counts as unset, and the stray newline of a secrets file is dropped. */
export function setting(name: string): string | undefined {
  return process.env[name]?.trim() || undefined;
}

export const DEFAULT_WORKSPACE = "local";
