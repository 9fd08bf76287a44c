import { use, useId, useRef, useState, type KeyboardEvent, type ReactNode } from "react";
import { navigate, withParams } from "../../router.js";
import { Button } from "../../ui/button.js";
import { Form } from "../../ui/form.js";
import { CommandList, commandsLike, phraseOf, runIn, type ChatCommand } from "./commands.js";

const NONE = -1;

const keepInView = (element: HTMLElement | null): void => void element?.scrollIntoView({ block: "nearest" });

/** Enter runs what was typed, unless the arrow keys have marked a command. Tab completes. */
export function Composer({ place }: { place: string }): ReactNode {
  const listId = useId();
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState("");
  const [isOpen, setOpen] = useState(false);
  const [marked, setMarked] = useState(NONE);
  const commands = use(CommandList);
  const offered = isOpen ? commandsLike(commands, text) : [];

  const show = (typed: string, open: boolean): void => {
    setText(typed);
    setOpen(open);
    setMarked(NONE);
  };
  const pick = ({ fullName }: ChatCommand): void => {
    show("", false);
    navigate(withParams({ command: fullName, run: undefined }), { replace: true });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, shiftKey, nativeEvent } = event;
    if (nativeEvent.isComposing) return;
    const chosen = offered[marked];
    const completion = chosen ?? (text.trim() ? offered[0] : undefined);
    if (key === "ArrowDown" || key === "ArrowUp") {
      const count = commandsLike(commands, text).length;
      setOpen(true);
      setMarked(
        key === "ArrowDown" ? (marked + 1 < count ? marked + 1 : 0) : (marked > 0 ? marked : count) - 1,
      );
    } else if (key === "Enter" && chosen) pick(chosen);
    else if (key === "Tab" && !shiftKey && completion) show(`${phraseOf(completion)} `, false);
    else if (key === "Escape") show(text, false);
    else return;
    event.preventDefault();
  };
  const submit = async (): Promise<void> => {
    show(text, text.trim() === "");
    if (text.trim() === "") return;
    await runIn(place, { text });
    // Unless the next one is being typed already.
    setText((now) => (now === text ? "" : now));
  };

  return (
    <footer className="composer">
      <ul
        id={listId}
        role="listbox"
        aria-label="Commands"
        hidden={offered.length === 0}
        onMouseDown={(event) => event.preventDefault()}
      >
        {offered.map((command, index) => (
          <li
            key={command.fullName}
            id={`${listId}-${index}`}
            ref={index === marked ? keepInView : undefined}
            role="option"
            aria-selected={index === marked}
            onClick={() => pick(command)}
          >
            <strong>{phraseOf(command)}</strong>
            <span className="muted grow truncate">{command.description}</span>
            <span className="muted small wide-only">
              {command.machine ?? "built in"}
              {!command.available && ", not connected"}
            </span>
          </li>
        ))}
      </ul>
      <Form submit={submit}>
        <div className="row">
          <Button
            icon="terminal"
            aria-label="Pick a command"
            title="Pick a command"
            onClick={() => {
              input.current?.focus();
              show("", true);
            }}
          />
          <input
            ref={input}
            className="grow"
            role="combobox"
            aria-label={`Run a command in ${place}`}
            aria-controls={listId}
            aria-autocomplete="list"
            aria-expanded={offered.length > 0}
            aria-activedescendant={offered[marked] && `${listId}-${marked}`}
            placeholder="Type a command"
            autoComplete="off"
            autoCapitalize="none"
            spellCheck={false}
            enterKeyHint="send"
            value={text}
            onChange={({ target }) => show(target.value, target.value !== "")}
            onKeyDown={onKeyDown}
            onBlur={() => show(text, false)}
          />
          <Button type="submit" kind="primary">
            Run
          </Button>
        </div>
      </Form>
    </footer>
  );
}
