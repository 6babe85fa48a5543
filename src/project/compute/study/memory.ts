/** Remembers results by their input. Input that has crossed from the page is a copy, so arrays compare by content. */

function sameContent(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (ArrayBuffer.isView(a)) {
    const [one, other] = [a, b] as Float64Array[];
    if (one.length !== other.length) return false;
    for (let i = 0; i < one.length; i++) if (!Object.is(one[i], other[i])) return false;
    return true;
  }
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => sameContent(Reflect.get(a, key), Reflect.get(b, key)));
}

/** The last few results for each owner, for as long as that lives. Work that failed or was cancelled leaves none. */
export class Memory<Value> {
  readonly #shelves = new WeakMap<object, { key: unknown; value: Value }[]>();
  readonly #size: number;

  constructor(size: number) {
    this.#size = size;
  }

  has(owner: object, key: unknown): boolean {
    return this.#shelves.get(owner)?.some((item) => sameContent(item.key, key)) ?? false;
  }

  /** @param size - how many the owner keeps, if not the usual number */
  async recall(owner: object, key: unknown, make: () => Promise<Value> | Value, size = this.#size): Promise<Value> {
    const item = this.#shelves.get(owner)?.find((held) => sameContent(held.key, key)) ?? { key, value: await make() };
    const others = this.#shelves.get(owner)?.filter((held) => held !== item) ?? [];
    this.#shelves.set(owner, [item, ...others].slice(0, size));
    return item.value;
  }
}
