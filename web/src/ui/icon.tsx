import type { ReactNode } from "react";

const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const ring = circle(8, 8, 6.5);

/** Strokes on a grid of 16. */
const paths = {
  success: `${ring}M5.2 8.2l2 2 3.6-4.2`,
  failure: `${ring}M5.7 5.7l4.6 4.6m0-4.6l-4.6 4.6`,
  running: "M8 1.5a6.5 6.5 0 1 1-6.5 6.5" + circle(8, 8, 1),
  waiting: `${ring}M6.4 5.7v4.6M9.6 5.7v4.6`,
  queued: `${ring}M8 4.7V8l2.2 1.4`,
  planned: ring,
  skipped: `${ring}M5.3 8h5.4`,
  canceled: `${ring}M3.5 12.5l9-9`,
  stopped: `${ring}M6.2 6.2h3.6v3.6H6.2z`,
  unknown: `${ring}M6.3 6.4a1.7 1.7 0 1 1 1.7 1.9v.5M8 11.3v.1`,
  alert: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1",
  activity: "M1.5 8h3l2-5.5 3 11 2-5.5h3",
  repo: "M3 12.7V3.5A1.5 1.5 0 0 1 4.5 2H13v9.5H4.3a1.25 1.25 0 0 0 0 2.5H13",
  branch: `${circle(4.5, 3.5, 1.5)}${circle(4.5, 12.5, 1.5)}${circle(11.5, 4.5, 1.5)}M4.5 5v6M11.5 6c0 3.5-7 1.5-7 5`,
  commit: `${circle(8, 8, 2.5)}M1.5 8h4M10.5 8h4`,
  tag: "M2 2h5.5l6.5 6.5L8.5 14 2 7.5zM5.2 5.2v.1",
  "pull-request": `${circle(4, 3.5, 1.5)}${circle(4, 12.5, 1.5)}${circle(12, 12.5, 1.5)}M4 5v6M12 11V5.5a2 2 0 0 0-2-2H8.5`,
  task: "M9 1.5L3 9h4.5L7 14.5 13 7H8.5z",
  person: `${circle(8, 5, 2.7)}M2.8 14a5.2 4.2 0 0 1 10.4 0`,
  timer: `${circle(8, 9, 5.3)}M8 6.3V9M6.3 1.5h3.4`,
  globe: `${ring}M1.5 8h13M8 1.5c3.5 3.5 3.5 9.5 0 13c-3.5-3.5-3.5-9.5 0-13`,
  machine: "M2 2.5h12v4.5H2zM2 9h12v4.5H2zM4.5 4.75v.1M4.5 11.25v.1",
  chat: "M2 2.5h12v8.5H7l-3 2.7V11H2z",
  hash: "M6.5 2L5 14M11 2L9.5 14M2.8 5.7h11M2.2 10.3h11",
  settings: `${circle(6, 4.5, 1.7)}${circle(10, 11.5, 1.7)}M2 4.5h2.3M7.7 4.5H14M2 11.5h6.3M11.7 11.5H14`,
  lock: "M3 7h10v7H3zM5 7V5a3 3 0 0 1 6 0v2",
  file: "M3.5 1.5H9L12.5 5v9.5h-9zM9 1.5V5h3.5",
  menu: "M2 4h12M2 8h12M2 12h12",
  plus: "M8 3v10M3 8h10",
  terminal: "M3 4l4 4-4 4M8.5 12.5H13",
  search: `${circle(7, 7, 4.5)}M10.5 10.5L14 14`,
  check: "M3 8.5l3.3 3.3L13 4.5",
  close: "M4 4l8 8M12 4l-8 8",
  retry: "M13.3 9.5a5.5 5.5 0 1 1-1.2-5.2L13.5 6M13.5 2.5V6H10",
  download: "M8 2v8.5M4.5 7L8 10.5 11.5 7M2.5 13.5h11",
  copy: "M5.5 5.5h8v8h-8zM10.5 3V2.5h-8v8H3",
  external: "M9.5 2.5h4v4M13.5 2.5L7.5 8.5M11.5 9.5v4h-9v-9h4",
  up: "M4 10l4-4 4 4",
  down: "M4 6l4 4 4-4",
  left: "M10 4L6 8l4 4",
  right: "M6 4l4 4-4 4",
  "sign-out": "M6 2.5H2.5v11H6M10.5 5l3 3-3 3M13.5 8H6",
};

export type IconName = keyof typeof paths;
export type Tone = "neutral" | "success" | "danger" | "warning" | "info";

/** Without a label it is decoration, and words beside it must say the same. */
export function Icon({ name, label, tone }: { name: IconName; label?: string; tone?: Tone }): ReactNode {
  return (
    <svg
      className="icon"
      viewBox="0 0 16 16"
      data-name={name}
      data-tone={tone}
      role="img"
      aria-hidden={!label}
    >
      {label && <title>{label}</title>}
      <path d={paths[name]} />
    </svg>
  );
}
