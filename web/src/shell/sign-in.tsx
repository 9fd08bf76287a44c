import { useEffect, useState, type ReactNode } from "react";
import { SIGN_IN_PAGE } from "../../../src/protocol/web.js";
import { session, signIn } from "../data/session.js";
import { navigate, useAddress } from "../router.js";
import { Button } from "../ui/button.js";
import { Field, Form } from "../ui/form.js";
import { useTitle } from "../ui/page.js";
import { Loading, Problem } from "../ui/placeholders.js";
import logo from "./logo.svg";

/** Stands in for whatever page was asked for, which opens once someone has signed in. */
export function SignIn(): ReactNode {
  const { pathname, hash } = useAddress();
  const link = pathname === SIGN_IN_PAGE ? hash.slice(1) : "";
  const [refusal, setRefusal] = useState<unknown>();
  const goOn = (): void => {
    if (pathname === SIGN_IN_PAGE) navigate(session.get() ? "/" : SIGN_IN_PAGE, { replace: true });
  };
  useTitle("Sign in");
  useEffect(() => {
    if (link) void signIn({ link }).catch(setRefusal).then(goOn);
    else goOn();
  }, [link]);

  return (
    <main className="sign-in">
      {link ? (
        <Loading />
      ) : (
        <div className="card padded stack">
          <img src={logo} alt="" width={40} height={40} />
          <h1>Sign in to open-sdm</h1>
          <Problem error={refusal} />
          <Form submit={({ key = "" }) => signIn({ key }).then(goOn)}>
            {/* Password managers file a key under a name. */}
            <input hidden readOnly autoComplete="username" value="open-sdm" />
            <Field label="API key">
              <input name="key" type="password" autoComplete="current-password" required autoFocus />
            </Field>
            <Button kind="primary" type="submit">
              Sign in
            </Button>
          </Form>
          <p className="muted">
            On the hub’s host, <code>sdm sign-in</code> prints a link that needs no key. An admin makes keys
            with <code>sdm key create</code>.
          </p>
        </div>
      )}
    </main>
  );
}
