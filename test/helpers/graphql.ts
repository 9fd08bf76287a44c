/** Returns the data, or throws the first error with its `code`. */
export function graphqlClient(url: string, defaultKey: string) {
  return async (query: string, variables?: object, key = defaultKey) => {
    const response = await fetch(`${url}/graphql`, {
      method: "POST",
      // A hub that a test restarts must not be asked over a socket of the old one.
      headers: { authorization: `Bearer ${key}`, "content-type": "application/json", connection: "close" },
      body: JSON.stringify({ query, variables }),
    });
    const { data, errors } = JSON.parse(await response.text());
    if (errors) throw Object.assign(new Error(errors[0].message), { code: errors[0].extensions.code });
    return data;
  };
}
