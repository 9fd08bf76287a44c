import type { ReactNode } from "react";
import { Icon, type IconName, type Tone } from "./icon.js";

/** A state has words and a shape, as well as a colour. */
export interface Look {
  label: string;
  icon: IconName;
  tone: Tone;
}

export function Badge({ look: { label, icon, tone } }: { look: Look }): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      <Icon name={icon} tone={tone} />
      {label}
    </span>
  );
}
