import type { TypedDocumentString } from "../generated/graphql.js";
import { errorIn } from "./http.js";
import { askHub } from "./session.js";

/** Runs an operation from `graphql/operations/web/`, and throws its first error. */
export async function request<Data, Variables>(
  document: TypedDocumentString<Data, Variables>,
  variables: Variables,
): Promise<Data> {
  const answer = await askHub("/graphql", {
    method: "POST",
    body: { query: document.toString(), variables },
  });
  const body = (await answer.json()) as { data: Data; errors?: { message: string }[] };
  const error = errorIn(body);
  if (error) throw error;
  return body.data;
}
