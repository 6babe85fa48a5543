/** What `plumbline info` tells of each kind of file. */
import { combineMonths } from "../data/combine-months.ts";
import { formatEpoch } from "../data/dates.ts";
import { nodeExtent } from "../data/extent.ts";
import type { Model } from "../data/harmonic-model.ts";
import type { MagneticVector } from "../data/magnetism.ts";
import type { Prisms } from "../data/sources.ts";
import type { Tesseroids } from "../data/spherical-sources.ts";
import { meshShape, voxelCount } from "../data/voxels.ts";
import type { FileOfKind, Kind } from "../formats/expect-kind.ts";
import type { DataFile } from "../formats/registry.ts";
import { VOXEL_UNITS } from "../formats/sources/voxel-units.ts";
import { InputError } from "../numerics/errors.ts";
import { shapeFacts } from "./forward/shape-facts.ts";

/** A key of the JSON, its label for people, the value (null if the file has none) and the unit. */
export type Fact = readonly [
  key: string,
  label: string,
  value: string | number | boolean | readonly string[] | null,
  unit?: string,
];

function range(values: ArrayLike<number>): { min: number | null; max: number | null; gaps: number } {
  let [min, max, gaps] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) gaps++;
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return gaps === values.length ? { min: null, max: null, gaps } : { min, max, gaps };
}

function limits(west: number | null, east: number | null, south: number | null, north: number | null): Fact[] {
  return [
    ["west", "West", west],
    ["east", "East", east],
    ["south", "South", south],
    ["north", "North", north],
  ];
}

function timeFacts({ variation }: Model): Fact[] {
  if (!variation) return [["timeVariable", "Time-variable", false]];
  return [
    ["timeVariable", "Time-variable", true],
    ["firstEpoch", "From", formatEpoch(variation.first)],
    ["lastEpoch", "To", formatEpoch(variation.last)],
    ["defaultEpoch", "Default epoch", formatEpoch(variation.defaultEpoch)],
  ];
}

function modelFacts(file: FileOfKind<"gravity" | "magnetic" | "surface">, particular: Fact[]): Fact[] {
  const { model, assumed, body, normalization } = file;
  return [
    ["name", "Name", model.name],
    ["body", "Body", body ?? null],
    ["maxDegree", "Degree", model.maxDegree],
    ["gm", "GM", "gm" in model && !assumed.includes("gm") ? model.gm : null, "m³/s²"],
    ["radius", "Radius", "radius" in model && !assumed.includes("radius") ? model.radius : null, "m"],
    ["normalization", "Normalisation", normalization],
    ...particular,
    ["hasErrors", "Sigmas", model.degreeErrors !== undefined],
    ...timeFacts(model),
  ];
}

function gravityFacts(file: FileOfKind<"gravity">): Fact[] {
  const { tideSystem, span, geoidCorrection } = file.model;
  const facts: Fact[] = [["tideSystem", "Tide system", tideSystem ?? null]];
  if (span) facts.push(["start", "Mean from", formatEpoch(span.start)], ["end", "Mean until", formatEpoch(span.end)]);
  if (geoidCorrection) {
    facts.push(
      ["geoidCorrectionDegree", "Geoid series", geoidCorrection.maxDegree, "degrees"],
      ["geoidOffset", "Geoid offset", geoidCorrection.offset, "m"],
    );
  }
  return modelFacts(file, facts);
}

function gridFacts({ grid, frame, unit, quantity, crs, latitudes }: FileOfKind<"grid">): Fact[] {
  const { west, east, south, north } = nodeExtent(grid);
  const { min, max, gaps } = range(grid.values);
  return [
    ["quantity", "Quantity", quantity ?? null],
    ["unit", "Unit", unit ?? null],
    ["frame", "Frame", frame ?? null],
    ["crs", "Coordinates", crs ?? null],
    ["columns", "Columns", grid.columns],
    ["rows", "Rows", grid.rows],
    ...limits(west, east, latitudes?.[0] ?? south, latitudes?.at(-1) ?? north),
    ["stepX", "Step east", grid.stepX],
    latitudes ? ["latitudes", "Latitudes", "gauss"] : ["stepY", "Step north", grid.stepY],
    ["min", "Minimum", min],
    ["max", "Maximum", max],
    ["gaps", "Gaps", gaps],
  ];
}

function ambientFacts({ intensity, inclination, declination }: MagneticVector): Fact[] {
  return [
    ["ambientIntensity", "Ambient field", intensity, "nT"],
    ["ambientInclination", "Inclination", inclination, "degrees"],
    ["ambientDeclination", "Declination", declination, "degrees"],
  ];
}

function pointFacts({ points, frame, extra = [], heightLabel, crs, ambient }: FileOfKind<"points">): Fact[] {
  const [x, y, z] = [points.x, points.y, points.z].map(range);
  return [
    ["count", "Points", points.x.length],
    ["frame", "Frame", frame ?? null],
    ["crs", "Coordinates", crs ?? null],
    ...limits(x.min, x.max, y.min, y.max),
    ["heightColumn", "Heights from", heightLabel ?? null],
    ["minHeight", "Lowest", z.min, "m"],
    ["maxHeight", "Highest", z.max, "m"],
    ["extraColumns", "Other columns", extra.map(({ label }) => label)],
    ...(ambient ? ambientFacts(ambient) : []),
  ];
}

function boxFacts(x: ArrayLike<number>, y: ArrayLike<number>, z: ArrayLike<number>): Fact[] {
  const [easting, northing, upward] = [x, y, z].map(range);
  return [
    ...limits(easting.min, easting.max, northing.min, northing.max),
    ["bottom", "Bottom", upward.min, "m"],
    ["top", "Top", upward.max, "m"],
  ];
}

function voxelFacts({ mesh, values, unit, meshName }: FileOfKind<"voxels">): Fact[] {
  const [columns, rows, levels] = meshShape(mesh);
  const facts: Fact[] = [
    ["columns", "Columns", columns],
    ["rows", "Rows", rows],
    ["levels", "Levels", levels],
    ["count", "Cells", voxelCount(mesh)],
    ...boxFacts(mesh.x, mesh.y, mesh.z),
  ];
  if (!values || !unit) return facts;
  const { property, factor, siUnit } = VOXEL_UNITS[unit];
  const { min, max, gaps } = range(values);
  return [
    ...facts,
    ["mesh", "Mesh", meshName ?? null],
    ["quantity", "Quantity", property],
    ["fileUnit", "File's unit", unit],
    ["unit", "Unit", siUnit],
    ["min", "Minimum", min && min * factor, siUnit],
    ["max", "Maximum", max && max * factor, siUnit],
    ["gaps", "Cells of air", gaps],
  ];
}

function blockFacts(label: string, blocks: Prisms | Tesseroids): Fact[] {
  const { bounds, density, depthTerms = [] } = blocks;
  const [x, y, z] = [0, 1, 2].map((axis) => bounds.filter((_, at) => (at % 6) >> 1 === axis));
  const properties = (["density", "susceptibility", "remanence"] as const).filter((name) => (blocks as Prisms)[name]);
  const facts: Fact[] = [
    ["count", label, bounds.length / 6],
    ...boxFacts(x, y, z),
    ["properties", "Properties", properties],
  ];
  if (!density) return facts;
  const { min, max } = range(density);
  return [
    ...facts,
    ["min", "Lowest density", min, "kg/m³"],
    ["max", "Highest", max, "kg/m³"],
    ["densityDegree", "Depth terms", depthTerms.length],
  ];
}

function layerFacts({ cells, layers }: FileOfKind<"layers">): Fact[] {
  const { west, east, south, north } = nodeExtent(cells);
  return [
    ["layers", "Layers", layers.map(({ name }) => name)],
    ["columns", "Columns", cells.columns],
    ["rows", "Rows", cells.rows],
    ...limits(west, east, south, north),
    ["bottom", "Bottom", range(layers[layers.length - 1].bottom).min, "m"],
    ["top", "Top", range(layers[0].top).max, "m"],
  ];
}

const FACTS: { [K in Kind]: (file: FileOfKind<K>) => Fact[] } = {
  gravity: gravityFacts,
  magnetic: (file) => modelFacts(file, [["unit", "Unit", "nT"]]),
  surface: (file) => modelFacts(file, [["unit", "Unit", file.model.unit ?? null]]),
  love_numbers: ({ k }) => [
    ["maxDegree", "Degree", k.length - 1],
    ["k2", "k′ of degree 2", k[2]],
  ],
  grid: gridFacts,
  points: pointFacts,
  voxels: voxelFacts,
  prisms: ({ prisms }) => blockFacts("Prisms", prisms),
  tesseroids: ({ tesseroids }) => blockFacts("Tesseroids", tesseroids),
  layers: layerFacts,
  shape: shapeFacts,
};

export function factsOf(file: DataFile): Fact[] {
  const particular = FACTS[file.kind] as (file: DataFile) => Fact[];
  return [
    ["kind", "Kind", file.kind === "voxels" || file.kind === "shape" ? "mesh" : file.kind],
    ["format", "Format", file.format],
    ...particular(file),
  ];
}

/** An archive of monthly solutions is described as the series that they make; any other by its size alone. */
export function archiveFacts(files: readonly DataFile[]): { facts: Fact[]; warnings: string[] } {
  const count: Fact = ["count", "Files", files.length];
  const formats = [...new Set(files.map(({ format }) => format))].join(", ");
  const facts: Fact[] = [["kind", "Kind", "archive"], ["format", "Format", formats], count];
  const months = files.flatMap((file) => (file.kind === "gravity" && file.model.span ? file : []));
  if (months.length < files.length) return { facts, warnings: [] };
  try {
    const model = combineMonths(months.map((month) => month.model));
    return { facts: [...factsOf({ ...months[0], format: formats, model }), count], warnings: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { facts, warnings: [error.message] };
  }
}
