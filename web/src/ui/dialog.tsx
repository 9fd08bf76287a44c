import { useId, useLayoutEffect, useRef, useState, type ReactNode } from "react";
import { Button, type ButtonProps } from "./button.js";
import { Form, type Submit } from "./form.js";

/** Modal for as long as it is rendered. The browser keeps the focus in it, and closes it on Escape. */
export function Dialog(props: { title: string; onClose: () => void; children: ReactNode }): ReactNode {
  const titleId = useId();
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Closing it, rather than just removing it, gives the focus back.
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={element} aria-labelledby={titleId} onClose={props.onClose}>
      <div className="stack">
        <h2 id={titleId}>{props.title}</h2>
        {props.children}
      </div>
    </dialog>
  );
}

interface DialogButtonProps extends Pick<ButtonProps, "kind" | "icon"> {
  label: string;
  title: string;
  /** The words on the button that submits. By default, `label`. */
  confirm?: string;
  submit: Submit;
  /** What it will do, and any fields. */
  children: ReactNode;
}

/** A button that asks before it acts. */
export function DialogButton({
  label,
  title,
  confirm,
  submit,
  children,
  ...look
}: DialogButtonProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <Button {...look} onClick={() => setOpen(true)}>
        {label}
      </Button>
      {isOpen && (
        <Dialog title={title} onClose={close}>
          <Form submit={(values) => submit(values).then(close)}>
            {children}
            <div className="row buttons">
              <Button onClick={close}>Not now</Button>
              <Button type="submit" kind={look.kind === "danger" ? "danger" : "primary"}>
                {confirm ?? label}
              </Button>
            </div>
          </Form>
        </Dialog>
      )}
    </>
  );
}
