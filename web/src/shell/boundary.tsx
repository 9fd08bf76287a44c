import { Component, type ReactNode } from "react";
import { Failed } from "../ui/placeholders.js";

/** Keeps the header when a page throws, or when its script is gone because the hub was upgraded. */
export class Boundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failed error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
