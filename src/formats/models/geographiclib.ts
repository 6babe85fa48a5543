/** GeographicLib's gravity models: constants in NAME.egm, coefficients in NAME.egm.cof. Either file opens the pair. */
import { type Coefficients, coefficientCount, coefficientIndex, MAX_DEGREE } from "../../data/harmonic-model.ts";
import { InputError } from "../../numerics/errors.ts";
import type { BinaryFormat, FileContext, TextFormat } from "../format.ts";
import { decodeText, LineScanner, quote } from "../text/line-scanner.ts";
import { gravityConstants, nameFromFile } from "./build-model.ts";
import type { GravityContent } from "./content.ts";
import { findStatement, positiveIn, type Statement } from "./header-lines.ts";
import { parseWord } from "./number-words.ts";

const SIGNATURE = /^\s*EGMF-\d/;
const ID_BYTES = 8;
/** The format has no word for the tide system, but NGA publishes these two tide-free. */
const TIDE_FREE_IDS = ["EGM1996A", "EGM2008A"];

interface Header {
  readonly name?: string;
  readonly id?: string;
  readonly gm?: number;
  readonly radius?: number;
  /** m */
  readonly heightOffset: number;
  /** Turns the correction series into metres. */
  readonly correctionMultiplier: number;
  readonly isSchmidt: boolean;
}

function parseHeader(lines: readonly string[], scanner: LineScanner): Header {
  const keyword = (name: string): Statement | undefined =>
    findStatement(lines, new RegExp(`^\\s*${name}\\s+([^\\s#]+)`, "i"));
  function numberOr(name: string, fallback: number): number {
    const { text = String(fallback), lineNumber } = keyword(name) ?? {};
    const value = parseWord(text);
    return Number.isNaN(value) ? scanner.fail(`${name} is ${quote(text)}, but must be a number.`, lineNumber) : value;
  }
  const byteOrder = keyword("ByteOrder");
  if (byteOrder && !/^little/i.test(byteOrder.text)) {
    scanner.fail("only little-endian coefficients are read, as by GeographicLib itself.", byteOrder.lineNumber);
  }
  return {
    name: keyword("Name")?.text,
    id: keyword("ID")?.text,
    gm: positiveIn({ scanner }, "ModelMass", keyword("ModelMass")),
    radius: positiveIn({ scanner }, "ModelRadius", keyword("ModelRadius")),
    heightOffset: numberOr("HeightOffset", 0),
    correctionMultiplier: numberOr("CorrectionMultiplier", 1),
    isSchmidt: /^schmidt/i.test(keyword("Normalization")?.text ?? ""),
  };
}

/** Each series is int32 degree and order, then float64 cosine terms by order, then sine terms from order 1. */
function readSeries(
  bytes: Uint8Array,
  name: string,
  scaleOf: (series: number, degree: number) => number,
): Coefficients[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let offset = ID_BYTES;
  const fail = (cause: string): never => {
    throw new InputError(`${name}, byte ${offset}: ${cause}. Download the file again.`);
  };
  const both = [0, 1].map((series) => {
    if (offset + 8 > bytes.length) fail("the file is cut off");
    const [maxDegree, maxOrder] = [view.getInt32(offset, true), view.getInt32(offset + 4, true)];
    if (maxOrder < -1 || maxOrder > maxDegree || maxDegree > MAX_DEGREE) {
      fail(`degree ${maxDegree}, order ${maxOrder} is impossible, or beyond the limit of ${MAX_DEGREE}`);
    }
    const count = (maxOrder + 1) * (2 * maxDegree - maxOrder + 2) - (maxDegree + 1);
    if (offset + 8 + 8 * count > bytes.length) fail(`the file is cut off within a series of degree ${maxDegree}`);
    offset += 8;
    const scales = Array.from({ length: maxDegree + 1 }, (_, degree) => scaleOf(series, degree));
    const [c, s] = [0, 1].map((firstOrder) => {
      const values = new Float64Array(coefficientCount(maxDegree));
      for (let order = firstOrder; order <= maxOrder; order++) {
        for (let degree = order; degree <= maxDegree; degree++, offset += 8) {
          const value = view.getFloat64(offset, true);
          if (!Number.isFinite(value)) fail(`degree ${degree}, order ${order} is not a number`);
          values[coefficientIndex(degree, order)] = scales[degree] * value;
        }
      }
      return values;
    });
    return { maxDegree, c, s };
  });
  if (offset < bytes.length) fail("more follows the two series of a gravity model");
  return both;
}

function pairContent(context: FileContext, bytes: Uint8Array, name: string, header?: Header): GravityContent {
  const id = decodeText(bytes.subarray(0, ID_BYTES));
  if (header?.id && header.id !== id) {
    throw new InputError(
      `${name} has the ID ${quote(id)}, but its .egm file has ${quote(header.id)}. Use a matching pair.`,
    );
  }
  const [field, correction] = readSeries(
    bytes,
    name,
    (series, degree) =>
      (series === 1 ? (header?.correctionMultiplier ?? 1) : 1) / (header?.isSchmidt ? Math.sqrt(2 * degree + 1) : 1),
  );
  if (field.maxDegree < 0 || Math.abs(field.c[1]) > 1) {
    throw new InputError(`${name} holds no gravity model. For a magnetic one, use its .COF or .shc version.`);
  }
  // The format stores 0 in its place.
  field.c[0] = 1;
  const { assumed, gm, radius } = gravityConstants(context, header ?? {});
  const series =
    correction.maxDegree < 0 ? { maxDegree: 0, c: new Float64Array(1), s: new Float64Array(1) } : correction;
  const hasCorrection = header && (correction.maxDegree >= 0 || header.heightOffset !== 0);
  const model = {
    name: header?.name ?? nameFromFile(name),
    gm,
    radius,
    tideSystem: TIDE_FREE_IDS.includes(id) ? ("tide_free" as const) : undefined,
    ...field,
    ...(hasCorrection && { geoidCorrection: { ...series, offset: header.heightOffset } }),
  };
  return { kind: "gravity", model, assumed, normalization: header?.isSchmidt ? "schmidt" : "fully_normalized" };
}

export const geographicLibHeader: TextFormat = {
  name: "geographiclib-egm",
  description: "GeographicLib gravity model: the .egm file, with its .egm.cof beside it",
  recognises: (head) => head.slice(0, 10).some((line) => SIGNATURE.test(line)),
  open: (reading) => ({
    readLine(): void {},
    async finish(): Promise<GravityContent> {
      const header = parseHeader(reading.head, reading.scanner);
      const names = [`${reading.name.replace(/\.gz$/i, "")}.cof`, `${header.name}.egm.cof`];
      for (const name of names) {
        const bytes = await reading.readSibling(name);
        if (bytes) return pairContent(reading, bytes, name, header);
      }
      throw new InputError(
        `${reading.name} holds only a model's constants; its coefficients are in ${names[0]}. Keep the two in one folder, or open them together.`,
      );
    },
  }),
};

export const geographicLibCoefficients: BinaryFormat = {
  name: "geographiclib-cof",
  description: "GeographicLib gravity model: the .egm.cof file",
  recognisesBytes(head: Uint8Array): boolean {
    if (head.length < ID_BYTES + 16 || !head.subarray(0, ID_BYTES).every((byte) => byte >= 32 && byte < 127))
      return false;
    const view = new DataView(head.buffer, head.byteOffset + ID_BYTES);
    const [degree, order] = [view.getInt32(0, true), view.getInt32(4, true)];
    return degree > 0 && degree <= MAX_DEGREE && order >= 0 && order <= degree && view.getFloat64(8, true) === 0;
  },
  async read(reading): Promise<GravityContent> {
    const headerName = `${reading.name.replace(/(\.egm)?(\.cof)?(\.gz)?$/i, "")}.egm`;
    const text = decodeText((await reading.readSibling(headerName)) ?? new Uint8Array(0));
    const header = SIGNATURE.test(text) ? parseHeader(text.split(/\r\n?|\n/), new LineScanner(headerName)) : undefined;
    if (!header) {
      reading.warnings.push(
        `${headerName} was not found. Without it, the constants and the geoid correction are missing.`,
      );
    }
    return pairContent(reading, reading.bytes, reading.name, header);
  },
};
