/** Meshes have no field for their unit. Some state it in a comment, or in a PDS label. */
import { LENGTH_UNITS, type LengthUnit } from "../../data/closed-shapes.ts";
import { InputError } from "../../numerics/errors.ts";
import type { FileContext } from "../format.ts";
import { decodeText, quote } from "../text/line-scanner.ts";
import type { ShapeContent } from "./content.ts";

const METRES: Readonly<Record<string, number>> = { km: 1000, m: 1, cm: 0.01, mm: 0.001 };
const UNIT = String.raw`([kcm]?m|(?:kilo|centi|milli)?met(?:er|re)s?)\b(?![/^*²³]|\s+s\b)`;
const STATEMENTS = [
  String.raw`\bunits?\b[^\w\n]*(?:(?:are|is|of|length|in)\W+){0,3}${UNIT}`,
  String.raw`\b(?:coordinates|vertices|positions|lengths|dimensions|z)\b[^\w\n]*(?:(?:are|given|in)\W+){0,3}${UNIT}`,
  String.raw`\buses ${UNIT} as units`,
].map((pattern) => new RegExp(pattern, "gi"));
const LABELS = [".lbl", ".LBL", ".xml"];

/** Nothing where the text names none, or several. */
function unitIn(text: string): string | undefined {
  const words = STATEMENTS.flatMap((pattern) => [...text.matchAll(pattern)].map(([, word]) => word.toLowerCase()));
  const units = new Set(words.map((word) => (/^(m|met.*)$/.test(word) ? "m" : `${word[0]}m`)));
  return units.size === 1 ? [...units][0] : undefined;
}

async function statedUnit({ name, readSibling }: FileContext, remarks: string): Promise<string | undefined> {
  let unit = unitIn(remarks);
  for (const extension of LABELS) {
    const label = unit ? undefined : await readSibling(name.replace(/(\.[^./]*)?(\.gz)?$/i, extension));
    if (label) unit = unitIn(decodeText(label));
  }
  return unit;
}

/**
 * The user's word decides, then the file's. Without either the unit is metres, with a warning.
 *
 * @param width - of the body, in the file's numbers
 */
export async function chooseUnit(
  context: FileContext,
  remarks: string,
  width: number,
): Promise<Pick<ShapeContent, "unit" | "isUnitAssumed"> & { metres: number }> {
  const { choices, warnings } = context;
  const given = choices.unit;
  if (given !== undefined && !Object.hasOwn(LENGTH_UNITS, given)) {
    throw new InputError(`The unit of a shape is m or km, not ${quote(given)}.`);
  }
  const stated = await statedUnit(context, remarks);
  const unit = given ?? stated ?? "m";
  const across = `${Number(width.toPrecision(4))} ${unit} across`;
  if (!given && !stated) {
    const advice = context.assumesOrder ? "give --unit km" : "set the unit to km";
    warnings.push(
      `The file states no unit, so the body is taken as ${across}. For kilometres, as in most models of asteroids, ${advice}.`,
    );
  } else if (stated && stated !== unit) {
    warnings.push(`The file says that it is in ${stated}, but is read in ${unit} as asked: ${across}.`);
  } else if (!given && unit !== "m") {
    warnings.push(`The lengths are converted from ${unit}, as the file states: ${across}.`);
  }
  const known: LengthUnit = unit === "km" ? "km" : "m";
  return { unit: known, isUnitAssumed: !given && !stated, metres: METRES[unit] };
}
