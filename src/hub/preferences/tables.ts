export interface PreferenceRow {
  /** A machine's name, or empty for the workspace. */
  machine: string;
  key: string;
  json: string;
  expiresAt: number | null;
}

export interface PreferenceTables {
  preference: PreferenceRow;
}
