export interface AuditRow {
  id: string;
  ts: number;
  /** The name of the key. */
  actor: string;
  /** Such as `goal.approve` or `secret.set`. */
  action: string;
  /** What it was done to, in words. Never a secret's value. */
  subject: string;
}

export interface AuditTables {
  audit: AuditRow;
}
