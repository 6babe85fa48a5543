import { printable } from "../figure/svg.ts";
import type { ChartWords } from "./chart.ts";

const ROWS_PER_PIECE = 2000;

/** Text from a user's file must not make a spreadsheet's cell a formula, whatever splits the line into cells. */
function inert(text: string): string {
  return printable(text).replace(/(^|[,;])([\s"]*)(?=[=+@-])/g, "$1$2'");
}

/** CSV in pieces: `#` lines with the conventions, a header, then numbers that read back exactly. A gap is an empty cell. */
export function* csvTable(
  { title, subtitle, notes }: ChartWords,
  names: readonly string[],
  rows: Iterable<readonly (number | undefined)[]>,
): Iterable<string> {
  const comments = [`${title}: ${subtitle}`, ...Object.entries(notes).map(([label, text]) => `${label}: ${text}`)];
  const cells = names.map(inert).map((name) => (/[",;]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name));
  let lines = [...comments.map((text) => `# ${inert(text)}`), cells.join()];
  for (const row of rows) {
    if (lines.length >= ROWS_PER_PIECE) {
      yield `${lines.join("\n")}\n`;
      lines = [];
    }
    lines.push(row.map((value) => (Number.isFinite(value) ? value : "")).join());
  }
  yield `${lines.join("\n")}\n`;
}
