import { useState, type ComponentProps, type ReactNode } from "react";
import { messageOf } from "../data/http.js";
import { reloadQueries } from "../data/use-query.js";
import { Icon, type IconName } from "./icon.js";
import { toast } from "./toasts.js";

export interface ButtonProps extends ComponentProps<"button"> {
  kind?: "primary" | "danger" | "quiet";
  icon?: IconName;
}

export function Button({ kind, icon, children, ...props }: ButtonProps): ReactNode {
  return (
    <button type="button" className={`button ${kind ?? ""}`} {...props}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

/** Does something at once. A refusal shows as a toast. */
export function ActionButton({
  action,
  ...props
}: ButtonProps & { action: () => Promise<unknown> }): ReactNode {
  const [isBusy, setBusy] = useState(false);
  const run = (): void => {
    if (isBusy) return;
    setBusy(true);
    action()
      .then(reloadQueries, (error: unknown) => toast(messageOf(error), "danger"))
      .finally(() => setBusy(false));
  };
  // Not `disabled`, which would drop the keyboard's focus.
  return <Button {...props} aria-disabled={isBusy} onClick={run} />;
}
