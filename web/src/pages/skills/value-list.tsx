import type { ReactNode } from "react";
import { labelOf, specsIn, type Values } from "./model.js";

interface ValueListProps {
  /** Undefined while no machine offers it. */
  kind: { parameters: unknown; secretParameters: unknown } | undefined;
  of: { parameters: unknown; secrets: string[] };
  more?: [label: string, text: string][];
}

/** What was chosen for a configuration or an integration. */
export function ValueList({ kind, of, more = [] }: ValueListProps): ReactNode {
  const specs = kind ? [...specsIn(kind.parameters), ...specsIn(kind.secretParameters)] : [];
  const label = (name: string): string =>
    labelOf(specs.find((spec) => spec.name === name) ?? { name, required: false });
  const textOf = (value: Values[string]): string =>
    typeof value === "boolean" ? (value ? "Yes" : "No") : [value].flat().join(", ");
  const rows = [
    ...more,
    ...Object.entries(of.parameters as Values).map(([name, value]) => [label(name), textOf(value)]),
    ...of.secrets.map((name) => [label(name), "Stored as a secret"]),
  ];
  return (
    <dl className="value-list">
      {rows.map(([name, text], index) => (
        <div key={index}>
          <dt className="muted">{name}</dt>
          <dd className="prose">{text}</dd>
        </div>
      ))}
    </dl>
  );
}
