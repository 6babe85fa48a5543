/** Messages and progress, all on standard error. */

let isProgressShown = false;

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write("\r\x1b[K");
  isProgressShown = false;
}

/** A progress callback that draws one line, on a terminal only. */
export function progressLine(label: string): (fraction: number) => void {
  let shown = -1;
  return (fraction) => {
    const percent = Math.floor(100 * fraction);
    if (!process.stderr.isTTY || percent === shown) return;
    shown = percent;
    isProgressShown = true;
    process.stderr.write(`\r\x1b[K${label} ${percent}%`);
  };
}

export function printWarning(text: string): void {
  clearProgress();
  console.error(`warning: ${printable(text)}`);
}

/** A titled list of names and their meanings, in the layout of the rest of `--help`. */
export function helpTable(title: string, rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return `\n${title}:\n${rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}`).join("\n")}`;
}
