import { Suspense, useEffect, useState, type ReactNode } from "react";
import { SIGN_IN_PAGE } from "../../../src/protocol/web.js";
import { isDisconnected, stayConnected } from "../data/live.js";
import { loadSession, session } from "../data/session.js";
import { pages } from "../pages.js";
import { matchPath, useAddress } from "../router.js";
import { Icon } from "../ui/icon.js";
import { Failed, Loading, NotFound } from "../ui/placeholders.js";
import { Toasts } from "../ui/toasts.js";
import { Boundary } from "./boundary.js";
import { Header } from "./header.js";
import "./shell.css";
import { SignIn } from "./sign-in.js";

export function App(): ReactNode {
  const { pathname } = useAddress();
  const who = session.use();
  const [error, setError] = useState<unknown>();
  const page = pages.find(({ path }) => matchPath(path, pathname));
  const load = (): void => void loadSession().catch(setError);

  useEffect(load, []);
  useEffect(() => (who ? stayConnected(who.csrfToken) : undefined), [who?.csrfToken]);

  if (!page?.open) {
    if (who === undefined) return <main>{error ? <Failed error={error} retry={load} /> : <Loading />}</main>;
    if (who === null || pathname === SIGN_IN_PAGE) return <SignIn />;
  }
  return (
    <>
      <button className="skip button" onClick={() => document.querySelector("main")?.focus()}>
        Skip to the content
      </button>
      <Header current={page?.under ?? page?.path} />
      <Disconnected />
      <main tabIndex={-1}>
        <Boundary key={pathname}>
          <Suspense fallback={<Loading />}>
            {page ? (
              <page.Component params={matchPath(page.path, pathname) ?? {}} />
            ) : (
              <NotFound what="page" />
            )}
          </Suspense>
        </Boundary>
      </main>
      <Toasts />
    </>
  );
}

function Disconnected(): ReactNode {
  return (
    <div role="status">
      {isDisconnected.use() && (
        <p className="disconnected">
          <Icon name="alert" /> Disconnected from the hub, so this page may be out of date. Reconnecting…
        </p>
      )}
    </div>
  );
}
