import { useState, type ReactNode } from "react";
import { session, signOut } from "../data/session.js";
import { pages } from "../pages.js";
import { Link } from "../router.js";
import { ActionButton, Button } from "../ui/button.js";
import { Icon } from "../ui/icon.js";
import logo from "./logo.svg";

export function Header({ current }: { current: string | undefined }): ReactNode {
  const who = session.use();
  const [isMenuOpen, setMenuOpen] = useState(false);
  const offered = pages.filter(({ open }) => who || open);
  const brand = (
    <>
      <img src={logo} alt="" width={24} height={24} />
      open-sdm
    </>
  );
  return (
    <header className="top" onKeyDown={({ key }) => key === "Escape" && setMenuOpen(false)}>
      {/* With nobody signed in the server says what its first page is, since `sdm explore` has no sign-in. */}
      {who ? (
        <Link to="/" className="brand">
          {brand}
        </Link>
      ) : (
        <a href="/" className="brand">
          {brand}
        </a>
      )}
      <Button icon="menu" aria-expanded={isMenuOpen} onClick={() => setMenuOpen(!isMenuOpen)}>
        Menu
      </Button>
      <nav aria-label="Pages" onClick={() => setMenuOpen(false)}>
        {offered.map(
          ({ path, nav }) =>
            nav && (
              <Link key={path} to={path} aria-current={path === current ? "page" : undefined}>
                <Icon name={nav.icon} />
                {nav.label}
              </Link>
            ),
        )}
      </nav>
      {who && (
        <div className="row who">
          <span
            className="truncate"
            title={`The ${who.role} key "${who.name}", in the workspace "${who.workspace}"`}
          >
            {who.name}
          </span>
          {who.role !== who.name && <span className="badge">{who.role}</span>}
          <ActionButton kind="quiet" icon="sign-out" action={signOut}>
            Sign out
          </ActionButton>
        </div>
      )}
    </header>
  );
}
