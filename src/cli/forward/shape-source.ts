/** The options that describe a whole body: a closed mesh, or layers between radius functions. */
import type { Command, Option } from "commander";
import {
  type ClosedBody,
  LENGTH_UNITS,
  type LengthUnit,
  meanOfFunction,
  rescaleFunction,
  type SphereFunction,
} from "../../data/closed-shapes.ts";
import { expectKind } from "../../formats/expect-kind.ts";
import type { DataFile } from "../../formats/registry.ts";
import { densityFactor } from "../../formats/sources/voxel-units.ts";
import { parseDecimal } from "../../formats/text/decimal.ts";
import { InputError } from "../../numerics/errors.ts";
import { inputName } from "../files.ts";
import { choiceOption, positiveNumber, repeated } from "../option-values.ts";
import type { Run } from "../run.ts";
import { toMetres } from "./source-grid.ts";

export interface ShapeSourceOptions {
  readonly density?: string;
  readonly unit?: string;
  readonly inner?: string[];
  readonly radius?: number;
  readonly referenceRadius?: number;
}

export interface NamedBody {
  readonly body: ClosedBody;
  /** For the output's header. */
  readonly conventions: Record<string, string>;
}

interface Read {
  readonly f: SphereFunction;
  /** As the file spells it, in lower case. */
  readonly unit?: string;
}

/** kg/m³. No solid is this light, but every one is in g/cm³. */
const LIGHTEST = 25;

export const SHAPE_HELP = "a closed mesh (OBJ, PDS plates), or radii: a global grid, a harmonic series or a number";

export const unitOption = (): Option =>
  choiceOption(
    "--unit <unit>",
    "of a shape's lengths (default: as its file states, else m)",
    Object.keys(LENGTH_UNITS),
  );

/** All but --density and --radius, which `forward` shares with other sources. */
export function addInteriorOptions(command: Command): Command {
  return command
    .addOption(unitOption())
    .option(
      "--inner <surface,density…>",
      "radii within the shape's, then the density's terms below them; may be repeated, going inward",
      repeated(String),
    )
    .option(
      "--reference-radius <m>",
      "--density a0,a1,… is a0 + a1·(r/this) + …, each a number or a file (default: the mean radius)",
      positiveNumber,
    );
}

function functionOf(run: Run, path: string, file: DataFile): Read {
  const name = inputName(path);
  const own = file.kind === "surface" ? file : expectKind(file, "grid", name);
  for (const warning of own.warnings) run.warn(`${name}: ${warning}`);
  if (own.kind === "surface") return { f: own.model, unit: own.model.unit?.toLowerCase() };
  if (own.latitudes)
    throw new InputError(`${name} has Gauss latitudes. Make a series of it first, with plumbline analyze.`);
  return { f: own.grid, unit: own.unit?.toLowerCase() };
}

async function readFunction(run: Run, text: string): Promise<Read> {
  const number = parseDecimal(text.trim());
  return Number.isNaN(number) ? functionOf(run, text, await run.readAny(text, { frame: "geographic" })) : { f: number };
}

function radiiOf(
  run: Run,
  text: string,
  { f, unit: stated }: Read,
  { unit, radius }: ShapeSourceOptions,
): SphereFunction {
  const [own, given] = [stated ? toMetres(stated) : undefined, LENGTH_UNITS[unit as LengthUnit]];
  const radii = rescaleFunction(f, given ?? own ?? 1, radius);
  const mean = `the mean radius is ${Number(meanOfFunction(radii).toPrecision(6))} m`;
  if (given && own && given !== own)
    run.warn(`${text} says that it is in ${stated}, but is read in ${unit} as asked: ${mean}.`);
  else if (!given && own && own !== 1) run.warn(`${text}: the values are converted from ${stated}: ${mean}.`);
  else if (!given && !own && typeof f !== "number") {
    run.warn(`${text} states no unit, so ${mean}. For kilometres, give --unit km.`);
  }
  return radii;
}

async function readDensity(run: Run, terms: readonly string[]): Promise<SphereFunction[]> {
  const functions: SphereFunction[] = [];
  for (const text of terms) {
    if (text.trim() === "") throw new InputError(`The density "${terms.join(",")}" has an empty term.`);
    const { f, unit = "" } = await readFunction(run, text);
    const factor = densityFactor(unit) ?? 1;
    if (factor !== 1) run.warn(`${text}: the values are converted from ${unit}.`);
    functions.push(rescaleFunction(f, factor));
  }
  const means = functions.map((f) => Math.abs(meanOfFunction(f)));
  if (means[0] > 0 && means.every((mean) => mean < LIGHTEST)) {
    run.warn(
      `The density ${terms.join(",")} is read in kg/m³${terms.length > 1 ? ", as terms of a polynomial" : ""}. 1 g/cm³ is 1000 kg/m³.`,
    );
  }
  return functions;
}

async function readLayers(
  run: Run,
  path: string,
  outer: Read,
  density: string,
  options: ShapeSourceOptions,
): Promise<NamedBody> {
  const inner = (options.inner ?? []).map((text) => text.split(","));
  const [tops, densities] = [[radiiOf(run, path, outer, options)], [await readDensity(run, density.split(","))]];
  for (const [surface, ...terms] of inner) {
    if (terms.length === 0)
      throw new InputError(`--inner ${surface} needs the density below it, as in ${surface},7000; 0 leaves a hollow.`);
    tops.push(radiiOf(run, surface, await readFunction(run, surface), options));
    densities.push(await readDensity(run, terms));
  }
  const mean = meanOfFunction(tops[0]);
  if (!(mean > 0)) {
    throw new InputError(
      `${path} has a mean radius of ${Number(mean.toPrecision(6))} m. If it holds heights, give the sphere that they stand on with --radius.`,
    );
  }
  const { referenceRadius = mean, radius } = options;
  const layers = tops.map((top, i) => ({ top, bottom: tops[i + 1], density: densities[i] }));
  const described = [[path, density], ...inner].map(([surface, ...terms]) => `below ${surface}: ${terms.join(",")}`);
  return {
    body: { kind: "layered", referenceRadius, layers },
    conventions: {
      shape: `${path}, of mean radius ${mean} m${radius ? `; surfaces are heights above ${radius} m` : ""}`,
      density: `${described.join("; ")}; in kg/m³, by powers of r/${referenceRadius} m`,
    },
  };
}

export async function readShape(run: Run, path: string, options: ShapeSourceOptions): Promise<NamedBody> {
  const { density } = options;
  if (density === undefined) throw new InputError("A shape needs --density, in kg/m³.");
  const sphere = parseDecimal(path);
  if (!Number.isNaN(sphere)) return readLayers(run, path, { f: sphere }, density, options);
  const file = await run.readAny(path, { expected: "shape", frame: "geographic" });
  if (["surface", "grid", "points"].includes(file.kind))
    return readLayers(run, path, functionOf(run, path, file), density, options);

  const { mesh, unit: read, warnings } = expectKind(file, "shape", inputName(path));
  if (Number.isNaN(parseDecimal(density)) || options.inner || options.radius || options.referenceRadius) {
    throw new InputError(
      `${path} is a mesh, whose --density is one number. Further terms, --inner, --radius and --reference-radius go with radius grids and series.`,
    );
  }
  for (const warning of warnings) run.warn(`${inputName(path)}: ${warning}`);
  const [uniform] = await readDensity(run, [density]);
  return {
    body: { kind: "polyhedron", mesh, density: uniform as number },
    conventions: { shape: `${path}, ${mesh.indices.length / 3} faces, read in ${read}`, density: `${uniform} kg/m³` },
  };
}
