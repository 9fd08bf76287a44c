import type { ComponentProps, ReactNode } from "react";
import { Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { Field } from "../../ui/form.js";
import { Ago } from "../../ui/time.js";

/** A field for a name, a glob or a token, which a browser must not correct or remember. */
export function TextField({
  label,
  hint,
  ...input
}: { label: string; hint?: ReactNode } & ComponentProps<"input">): ReactNode {
  return (
    <Field label={label} hint={hint}>
      <input autoComplete="off" autoCapitalize="none" spellCheck={false} {...input} />
    </Field>
  );
}

export const listIn = (text = ""): string[] => text.split(/[\s,]+/).filter(Boolean);

export const When = ({ time, by }: { time: number; by: string }): ReactNode => (
  <span className="muted">
    <Ago time={time} />, by {by}
  </span>
);

/** What the hub answered, and will not say again. */
export function Outcome({ title, onClose, children }: ComponentProps<typeof Dialog>): ReactNode {
  return (
    <Dialog title={title} onClose={onClose}>
      {children}
      <div className="row buttons">
        <Button kind="primary" onClick={onClose}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}
