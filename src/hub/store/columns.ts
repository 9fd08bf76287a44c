import { v7 } from "uuid";

/** SQLite has no booleans, so both databases store a number. */
export type Flag = 0 | 1;

export const flag = (value: boolean | undefined): Flag => (value ? 1 : 0);

/** A value stored as JSON text. */
export type Json<T> = string & { readonly holds: T };

export const toJson = <T>(value: T): Json<T> => JSON.stringify(value) as Json<T>;

export const fromJson = <T>(text: Json<T>): T => JSON.parse(text) as T;

/** Later ids sort after earlier ones. */
export const newId = (): string => v7();

/** Sorts after the ids that were made before this time, and before the others. */
export function idAt(time: number): string {
  const digits = Math.max(0, Math.floor(time)).toString(16).padStart(12, "0");
  return `${digits.slice(0, 8)}-${digits.slice(8)}`;
}

export const timeOfId = (id: string): number => parseInt(id.slice(0, 13).replace("-", ""), 16);

/** Splits rows so that one statement stays within both databases' limits on parameters. */
export function batchesOf<T>(items: readonly T[], size = 500): T[][] {
  const batches: T[][] = [];
  for (let start = 0; start < items.length; start += size) batches.push(items.slice(start, start + size));
  return batches;
}
