/** One write that was taken from a connection's budget. It is kept while any limit still counts it. */
export interface ForgeWriteRow {
  id: string;
  connectionId: string;
  ts: number;
}

export interface ForgeTables {
  forgeWrite: ForgeWriteRow;
}
