/** Prints Markdown, ready for docs/performance.md. */
export function printTable(title: string, header: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n## ${title}\n\n${lines.join("\n")}`);
}

export function figure(value: number): string {
  return Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString("en");
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${figure(1000 * seconds)} ms` : `${figure(seconds)} s`;
}

export function megabytes(bytes = NaN): string {
  return `${figure(bytes / 1e6)} MB`;
}
