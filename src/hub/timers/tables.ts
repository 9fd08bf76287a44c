export interface TimerTables {
  /** Named moments that all hubs must agree on. */
  timer: { name: string; at: number };
}
