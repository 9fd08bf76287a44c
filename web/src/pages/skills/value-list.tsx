import type { ReactNode } from "react";
import type { ParameterSpec } from "../../../../src/protocol/chat/parameters.js";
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
  const specOf = (name: string): ParameterSpec =>
    specs.find((spec) => spec.name === name) ?? { name, required: false };
  const label = (name: string): string => labelOf(specOf(name));
  const rows = [
    ...more,
    ...Object.entries(of.parameters as Values).map(([name, value]) => [
      label(name),
      textOf(specOf(name), value),
    ]),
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

function textOf({ type }: ParameterSpec, value: Values[string]): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  const options = typeof type === "object" ? type.options : [];
  return [value]
    .flat()
    .map((one) => options.find((option) => option.value === one)?.description ?? one)
    .join(", ");
}
