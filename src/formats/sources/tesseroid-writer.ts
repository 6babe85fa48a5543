/** Writes a model file of Tesseroids (Uieda et al. 2016), with the digits that read back as the same doubles. */
import type { Tesseroids } from "../../data/spherical-sources.ts";
import { oneLine } from "../results/provenance.ts";

const ROWS_A_CHUNK = 4096;

/**
 * Depth terms take further columns, which Plumbline reads and Tesseroids does not.
 *
 * @param notes - labelled remarks, which go above the header
 */
export function* tesseroidChunks(
  { bounds, density, depthTerms = [] }: Tesseroids,
  notes: Record<string, string> = {},
): Iterable<string> {
  const remarks = Object.entries(notes).map(([label, text]) => `# ${oneLine(label)}: ${oneLine(text)}\n`);
  const labels = ["west east south north top bottom density", ...depthTerms.map((_, k) => `density${k + 1}`)];
  yield `# Tesseroids: degrees, metres above the sphere, and kg/m3\n${remarks.join("")}# ${labels.join(" ")}\n`;
  for (let first = 0; first < density.length; first += ROWS_A_CHUNK) {
    let text = "";
    for (let index = first; index < Math.min(density.length, first + ROWS_A_CHUNK); index++) {
      const sides = [0, 1, 2, 3, 5, 4].map((bound) => bounds[6 * index + bound]);
      text += `${[...sides, density[index], ...depthTerms.map((terms) => terms[index])].join(" ")}\n`;
    }
    yield text;
  }
}
