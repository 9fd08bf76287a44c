import type { Json } from "../store/columns.js";

export interface CustomTypeRow {
  name: string;
  /** In its normal form, with the types that it uses. */
  definition: string;
  registeredBy: string;
  registeredAt: number;
}

export interface CustomEventRow {
  id: string;
  type: string;
  value: Json<Record<string, unknown>>;
  ts: number;
}

/** A plain field of an event, again, in the form in which both databases can filter and sort by it. */
export interface CustomFieldRow {
  eventId: string;
  name: string;
  text: string;
  number: number | null;
}

export interface CustomEventTables {
  customType: CustomTypeRow;
  customEvent: CustomEventRow;
  customField: CustomFieldRow;
}
