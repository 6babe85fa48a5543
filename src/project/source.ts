/** A file from the user's disk, or an absolute address. */
export type Source = File | string;

export function sourceName(source: Source): string {
  if (typeof source !== "string") return source.name;
  const { pathname, host } = new URL(source);
  return pathname.split("/").at(-1) || host;
}
