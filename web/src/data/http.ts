/** Its `code` is one of the hub's, or `unreachable`. */
export class HubError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

interface ErrorBody {
  code?: string;
  message?: string;
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** The error in a body of any of the hub's routes. */
export function errorIn({ errors, code, message }: ErrorBody): HubError | undefined {
  const [first] = errors ?? [];
  if (first) return new HubError(first.extensions?.code ?? "failed", first.message);
  return message ? new HubError(code ?? "failed", message) : undefined;
}

/** Fetches, and throws unless the answer is a success. */
export async function ask(path: string, init?: RequestInit): Promise<Response> {
  const answer = await fetch(path, init).catch(() => {
    throw new HubError(
      "unreachable",
      "The hub cannot be reached. Check that it runs, and that you are online.",
    );
  });
  if (answer.ok) return answer;
  const body = (await answer.json().catch(() => ({}))) as ErrorBody;
  throw (
    errorIn(body) ?? new HubError("unreachable", `The hub, or a proxy before it, answered ${answer.status}.`)
  );
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
