export type SecretTables = Record<never, never>;
