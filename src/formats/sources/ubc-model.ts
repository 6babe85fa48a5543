/** UBC-GIF's model: a value for each cell of a mesh, from the top down, then to the east, then to the north. */
import { meshShape, type VoxelMesh } from "../../data/voxels.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Content, FileContext, LineReader, Reading, TextFormat } from "../format.ts";
import { MAX_GRID_NODES } from "../grids/raster.ts";
import { type LineScanner, quote } from "../text/line-scanner.ts";
import { findMesh } from "./find-mesh.ts";
import { parseRun, wordLines, wordsOf } from "./ubc-lines.ts";
import { DENSEST, unitOfChoice, VOXEL_UNITS, type VoxelUnit } from "./voxel-units.ts";

const SAMPLE_LINES = 200;
const AIR = /^[+-]?nan$/i;
/** Beyond this, a number is a program's own mark for no data, such as 1e32 or −3.4e38. */
const HUGE = 1e20;

/** For each value of a file, in its order, the index of its cell in a `Voxels`. */
export function* ubcOrder(mesh: VoxelMesh): Iterable<number> {
  const [columns, rows, levels] = meshShape(mesh);
  for (let cell = 0; cell < columns * rows; cell++) {
    for (let level = levels - 1; level >= 0; level--) yield level * columns * rows + cell;
  }
}

/** Markers pass through single precision. */
function markerOf(value: number, unit: VoxelUnit): number | undefined {
  if (Math.abs(value) > HUGE) return value;
  return VOXEL_UNITS[unit].markers.find((marker) => Math.fround(value) === Math.fround(marker));
}

function settleUnit({ name, choices, isMagnetic, warnings }: FileContext, values: Float64Array): VoxelUnit {
  const chosen = unitOfChoice(choices.valuesUnit);
  if (choices.valuesUnit && !chosen) {
    throw new InputError(`The unit ${quote(choices.valuesUnit)} is not known. Give g/cm3, kg/m3 or si.`);
  }
  const large = values.find((value) => Math.abs(value) > DENSEST && markerOf(value, "g/cm³") === undefined);
  if (chosen) {
    if (chosen !== "kg/m³" && large !== undefined) warnings.push(`No rock has ${large} ${chosen}. Check the unit.`);
    return chosen;
  }
  const isSusceptibility = /\.sus(\.gz)?$/i.test(name) || (isMagnetic && !/\.den(\.gz)?$/i.test(name));
  if (isSusceptibility && large !== undefined) {
    throw new InputError(
      `${name}: ${large} is too large for a susceptibility in SI. Scale the values to SI, or state their unit (--values-unit).`,
    );
  }
  const [unit, reading]: [VoxelUnit, string] = isSusceptibility
    ? ["SI", "susceptibilities in SI, as UBC's programs write them"]
    : large === undefined
      ? ["g/cm³", "densities in g/cm³, as UBC's programs write them"]
      : ["kg/m³", `densities in kg/m³, since ${large} is too large for UBC's usual g/cm³`];
  warnings.push(`The values are read as ${reading}. If they are not, state their unit (--values-unit).`);
  return unit;
}

function markAir(values: Float64Array, unit: VoxelUnit, warnings: string[]): void {
  const counts = new Map<number, number>();
  for (let cell = 0; cell < values.length; cell++) {
    const marker = markerOf(values[cell], unit);
    if (marker === undefined) continue;
    counts.set(marker, (counts.get(marker) ?? 0) + 1);
    values[cell] = Number.NaN;
  }
  for (const [marker, count] of [...counts].slice(0, 5)) {
    warnings.push(`${marker} is read as no data: ${count} of ${values.length} cells are air.`);
  }
  if (values.includes(-100))
    warnings.push(`−100 is read as a value in ${unit}. If it marks air, write NaN in its place.`);
}

function open(reading: Reading): LineReader {
  const { scanner, warnings, head } = reading;
  const hasDecimalCommas = wordLines(head).every(({ words }) => words.length === 1);
  const listed: number[] = [];
  const single = new Float64Array(1);

  function readLine(line: LineScanner): void {
    if (line.tryNumbers(single, () => listed.length < MAX_GRID_NODES)) {
      listed.push(single[0]);
      return;
    }
    for (const word of wordsOf(line.peekText(), hasDecimalCommas)) {
      const { count, value } = parseRun(word);
      if (Number.isNaN(value) && !AIR.test(word)) line.fail(`${quote(word)} is not a number. Correct it; air is NaN.`);
      if (listed.length + count > MAX_GRID_NODES) line.fail(`the limit is ${MAX_GRID_NODES} cells. Cut the model.`);
      for (let i = 0; i < count; i++) listed.push(value);
    }
  }

  async function finish(): Promise<Content> {
    const { name: meshName, mesh } = await findMesh(reading, listed.length);
    if (scanner.endsInShortNumber()) {
      warnings.push(
        `Line ${scanner.lineNumber} has no line break: check that its last value, ${listed.at(-1)}, is whole.`,
      );
    }
    const values = new Float64Array(listed.length);
    let next = 0;
    for (const cell of ubcOrder(mesh)) values[cell] = listed[next++];
    const unit = settleUnit(reading, values);
    markAir(values, unit, warnings);
    return { kind: "voxels", mesh, meshName, values, unit };
  }

  return { readLine, finish };
}

function recognises(head: readonly string[], { expected, choices }: FileContext): boolean {
  const lines = wordLines(head.slice(0, SAMPLE_LINES));
  const isValue = (word: string): boolean => AIR.test(word) || !Number.isNaN(parseRun(word).value);
  if (lines.length === 0 || !lines[0].words.every(isValue)) return false;
  if (expected === "voxels" || choices.columns) return expected === "voxels";
  // "10,20" is a point, unless a model is expected. One faulty line is left for the reader to name.
  const isList = lines.every(({ words }) => words.length === 1 && !words[0].includes(","));
  return isList && lines.filter(({ words }) => !isValue(words[0])).length <= Math.min(1, lines.length - 2);
}

export const ubcModel: TextFormat = {
  name: "ubc-model",
  description: "UBC-GIF model, with its mesh",
  recognises,
  open,
};
