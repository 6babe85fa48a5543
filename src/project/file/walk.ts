/** Walks through plain data, in which typed arrays are leaves. */

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** A copy of a list or record with each of its values changed. Anything else is returned as it is. */
export function mapChildren(value: unknown, change: (child: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((child) => change(child));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, change(child)]));
}

export function leavesOf(value: unknown): unknown[] {
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(leavesOf) : [value];
}

/** Ids are hashes, so no other text is mistaken for one, and no list of the places that hold them need be kept. */
export function replaceIds<Value>(value: Value, ids: ReadonlyMap<string, string>): Value {
  if (typeof value === "string") return (ids.get(value) ?? value) as Value;
  return mapChildren(value, (child) => replaceIds(child, ids)) as Value;
}

/** The same data with every record's keys in alphabetical order. */
export function withSortedKeys(value: unknown): unknown {
  if (!isRecord(value)) return mapChildren(value, withSortedKeys);
  const keys = Object.keys(value).sort();
  return Object.fromEntries(keys.map((key) => [key, withSortedKeys(value[key])]));
}

/** Roughly the bytes that plain data take before compression. */
export function byteSize(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || !value) return 8;
  return Object.values(value).reduce((total: number, child) => total + byteSize(child), 0);
}
