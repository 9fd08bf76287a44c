export type OutputTables = Record<never, never>;
