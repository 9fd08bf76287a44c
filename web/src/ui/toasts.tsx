import type { ReactNode } from "react";
import { observable } from "../data/observable.js";
import { Icon } from "./icon.js";

const SHOWN_MS = { success: 3_000, danger: 10_000 };

const shown = observable<{ text: string; tone: keyof typeof SHOWN_MS } | undefined>(undefined);
let timer: number | undefined;

export function toast(text: string, tone: keyof typeof SHOWN_MS = "success"): void {
  shown.set({ text, tone });
  clearTimeout(timer);
  timer = window.setTimeout(() => shown.set(undefined), SHOWN_MS[tone]);
}

export function Toasts(): ReactNode {
  const current = shown.use();
  return (
    <div className="toasts" role="status">
      {current && (
        <p className="notice" data-tone={current.tone}>
          <Icon name={current.tone === "danger" ? "alert" : "check"} />
          {current.text}
        </p>
      )}
    </div>
  );
}
