/** A name for the content of a model or of data, so that a file opened twice, or in two tabs, is listed and stored once. */
export function fingerprint(content: object): string {
  // Two 32-bit multiplicative hashes. The shifts carry a word's high bits down, which the products cannot.
  let [first, second] = [0x811c9dc5, 0x9e3779b9];
  const mix = (words: Uint32Array | Uint8Array): void => {
    for (let index = 0; index < words.length; index++) {
      first = Math.imul(first ^ (first >>> 15) ^ words[index], 0x85ebca6b);
      second = Math.imul(second ^ (second >>> 13) ^ words[index], 0xc2b2ae35);
    }
  };
  const rest = JSON.stringify(content, (_key, value: unknown) => {
    if (value instanceof Uint8Array || value instanceof Uint32Array) mix(value);
    else if (value instanceof Float64Array) mix(new Uint32Array(value.buffer, value.byteOffset, 2 * value.length));
    else return value;
    return value.length;
  });
  mix(new TextEncoder().encode(rest));
  return [first, second].map((hash) => (hash >>> 0).toString(16).padStart(8, "0")).join("");
}
