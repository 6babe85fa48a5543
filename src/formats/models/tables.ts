/** The formats that are plain tables of `degree order C S [sigmas]`, under a line of constants or none. */
import { MAX_DEGREE } from "../../data/harmonic-model.ts";
import type { Format, LineReader, Reading } from "../format.ts";
import type { LineScanner } from "../text/line-scanner.ts";
import { EARTH_C20, gravityContent, magneticContent, surfaceContent, warnOfGaps } from "./build-model.ts";
import { CoefficientRecords, type RecordLayout } from "./coefficient-records.ts";
import type { ModelContent } from "./content.ts";
import { checkEnd } from "./file-end.ts";
import { isNear } from "./number-words.ts";
import { inMetres } from "./table-constants.ts";
import { type Table, type TableFormatName, tableOf, zonalOf } from "./table-kinds.ts";
import { reorder } from "./table-layout.ts";

const DESCRIPTIONS: Record<TableFormatName, string> = {
  "pds-shadr": "PDS SHADR planetary model",
  "gsfc-sha": "GSFC sha gravity model",
  tudat: "Tudat gravity model",
  nga: "NGA gravity model without a header",
  "nga-correction": "NGA's series from height anomaly to geoid",
  shtools: "SHTOOLS text: topography, a magnetic field or gravity",
};
/** The sixth number of a PDS header. */
const PDS_NORMALIZATION = { none: 0, full: 1 };

function recordLayout({ scanner, warnings }: Reading, table: Table): RecordLayout {
  const { format, header, headerLine, kind } = table;
  const declared = (at: number): RecordLayout => {
    const [maxDegree, maxOrder] = header.slice(at);
    return Number.isInteger(maxDegree) && maxDegree >= 2 && maxDegree <= MAX_DEGREE && maxOrder <= maxDegree
      ? { maxDegree, maxOrder }
      : {};
  };
  if (format === "pds-shadr") {
    const [normalization, longitude, latitude] = header.slice(5);
    if (kind !== "magnetic" && !Object.values(PDS_NORMALIZATION).includes(normalization)) {
      scanner.fail(`the normalisation is ${normalization}, but only 0 (none) and 1 (full) are read.`, headerLine);
    }
    if (longitude || latitude)
      warnings.push(`The reference point, ${longitude}° E, ${latitude ?? 0}° N, is not applied.`);
    return { ...declared(3), isUnnormalized: kind !== "magnetic" && normalization === PDS_NORMALIZATION.none };
  }
  const c20 = zonalOf(table, 2);
  const isUnnormalized = kind === "gravity" && isNear(c20, EARTH_C20.unnormalized);
  if (isUnnormalized) {
    warnings.push(`C20 = ${c20} is the Earth's unnormalised value, so all coefficients are taken as unnormalised.`);
  }
  return { ...(format === "gsfc-sha" && declared(2)), isUnnormalized };
}

function gravity(reading: Reading, records: CoefficientRecords, table: Table): ModelContent {
  const { constants, header, headerLine, format } = table;
  const { scanner, warnings } = reading;
  const isSupplied = reading.constants.gm && reading.constants.radius;
  const c20 = zonalOf(table, 2);
  const isEarths = Object.values(EARTH_C20).some((known) => isNear(c20, known));
  if (!constants && !isSupplied && (format === "pds-shadr" || (header.length >= 2 && !isEarths))) {
    scanner.fail(
      `${header[0]} and ${header[1]} are not the GM and the radius of any body. Correct them, or set both with --gm and --radius.`,
      headerLine,
    );
  }
  if (constants?.isGuessed && !isSupplied) {
    const { gm, radius } = constants;
    warnings.push(
      `The header names no units. It is read as GM = ${gm.toExponential()} m³/s² and radius = ${radius} m.`,
    );
  }
  if (!constants && !isSupplied && !isEarths) {
    warnings.push(
      `C20 = ${c20 || 0} is not the Earth's. Check that this is a gravity model, and set its GM and radius.`,
    );
  }
  return gravityContent(reading, records, { ...constants, impliesDegreeZero: constants !== undefined });
}

function magnetic(reading: Reading, records: CoefficientRecords, { header }: Table): ModelContent {
  reading.warnings.push("The table is taken as a magnetic field, Schmidt semi-normalised and in nT.");
  warnOfGaps(reading, records);
  return magneticContent(reading, records.coefficients(), {
    radius: header[0] > 100 ? inMetres(header[0]) : undefined,
  });
}

function surface(reading: Reading, records: CoefficientRecords, table: Table): ModelContent {
  const { scale } = table;
  if (scale) {
    for (const part of [records.c, records.s]) part.set(part.map((value) => value * scale));
    reading.warnings.push(
      `The table is taken as NGA's series from height anomaly to geoid, in ${scale === 1 ? "metres" : "cm"}.`,
    );
    return surfaceContent(reading, records, { unit: "m" });
  }
  const couldBeMagnetic = !zonalOf(table, 0);
  if (couldBeMagnetic && reading.constants.radius) return magnetic(reading, records, table);
  const hint = couldBeMagnetic ? " If it is a magnetic field, set its radius." : "";
  reading.warnings.push(`The table is taken as a surface function such as topography, 4π-normalised.${hint}`);
  return surfaceContent(reading, records, {});
}

const BUILDERS = { gravity, magnetic, surface };

function open(reading: Reading): LineReader {
  const table = tableOf(reading.head) ?? reading.scanner.fail("this is not a table of coefficients.", 1);
  const { columns } = table;
  const headerLines = table.titles.length;
  const records = new CoefficientRecords({ ...recordLayout(reading, table), hasShortZonals: !columns });
  return {
    readLine(line: LineScanner): void {
      if (line.lineNumber <= headerLines || line.isFinished()) return;
      if (columns) records.add(line, reorder([...records.fields.subarray(0, records.readFields(line))], columns));
      else records.read(line);
    },
    finish(): ModelContent {
      checkEnd(reading, records);
      return BUILDERS[table.kind](reading, records, table);
    },
  };
}

export const TABLE_FORMATS: readonly Format[] = Object.entries(DESCRIPTIONS).map(([name, description]) => ({
  name,
  description,
  recognises: (head: readonly string[]) => tableOf(head)?.format === name,
  open,
}));
