/** Finds the grids among a netCDF file's variables, and reads one. */
import { InputError } from "../../../numerics/errors.ts";
import { type Choice, chooseVariable } from "../../choices.ts";
import type { FileContext, GridContent } from "../../format.ts";
import { evenAxis, rowAxis, unwrapLongitudes } from "../axes.ts";
import { type Axis, axisBetween, checkGridSize, markGaps, orientGrid, unpackValues } from "../raster.ts";
import { crsName, crsRadius } from "../wkt.ts";
import { type Coordinate, coordinateOf } from "./coordinates.ts";
import { type Dataset, numbersOf, product, textOf, type Variable } from "./dataset.ts";

/** What the netCDF library leaves in values that were never written. */
const DEFAULT_FILLS: Record<string, number> = {
  int16: -32767,
  uint16: 65535,
  int32: -2147483647,
  uint32: 4294967295,
  float32: 9.969209968386869e36,
  float64: 9.969209968386869e36,
};
const MAX_PLANES = 10_000;

/** A variable's last two dimensions, at fixed indices of the others. */
interface Plane extends Choice {
  readonly variable: Variable;
  readonly indices: number[];
  readonly axes: Coordinate[];
}

function readValues(variable: Variable, indices?: number[]): Float64Array {
  const values = variable.read(indices);
  const numbers = (name: string): number[] => numbersOf(variable, name);
  const fills = numbers("_FillValue");
  const markers = [...(fills.length > 0 ? fills : [DEFAULT_FILLS[variable.type]]), ...numbers("missing_value")];
  for (const marker of markers) markGaps(values, marker);
  if (textOf(variable, "_Unsigned") === "true" && variable.type.startsWith("int")) {
    const range = 2 ** Number(variable.type.slice(3));
    for (let i = 0; i < values.length; i++) if (values[i] < 0) values[i] += range;
  }
  unpackValues(values, numbers("scale_factor")[0] ?? 1, numbers("add_offset")[0] ?? 0);
  return values;
}

function planesOf(dataset: Dataset, variable: Variable): Plane[] {
  const axes = variable.dimensions.slice(-2).flatMap((dimension) => coordinateOf(dataset, dimension) ?? []);
  if (axes.length < 2 || axes.some(({ axis }) => axis === "other")) return [];
  const outer = variable.shape.slice(0, -2);
  const title = textOf(variable, "long_name");
  return Array.from({ length: Math.min(product(outer), MAX_PLANES) }, (_, plane) => {
    const indices = outer.map((length, axis) => Math.floor(plane / product(outer.slice(axis + 1))) % length);
    const value = product(outer) > 1 ? `${variable.name}[${indices}]` : variable.name;
    return { value, label: title && title !== value ? `${value}: ${title}` : value, variable, indices, axes };
  });
}

/** The layout of GMT 3: the values as one list from the north-west, beside their limits and counts. */
function oldGmtGrid(name: string, { variables }: Dataset): GridContent | undefined {
  const find = (wanted: string): Variable | undefined => variables.find((variable) => variable.name === wanted);
  const [z, xRange, yRange, dimension] = ["z", "x_range", "y_range", "dimension"].map(find);
  if (!z || !xRange || !yRange || !dimension) return undefined;
  const [columns, rows] = dimension.read();
  checkGridSize(name, columns, rows);
  if (product(z.shape) !== columns * rows) return undefined;
  function axis([from, to]: Float64Array, count: number): Axis {
    const inset = numbersOf(z as Variable, "node_offset")[0] === 1 ? (to - from) / count / 2 : 0;
    return axisBetween(from + inset, to - inset, count);
  }
  const raster = { x: axis(xRange.read(), columns), y: axis(yRange.read().reverse(), rows), values: readValues(z) };
  const frame = /degree|longitude/i.test(textOf(xRange, "units")) ? "geographic" : undefined;
  return { kind: "grid", grid: orientGrid(name, raster), frame };
}

function crsOf({ variables }: Dataset, variable: Variable): Pick<GridContent, "crs" | "radius"> {
  const mapping = variables.find(({ name }) => name === textOf(variable, "grid_mapping"));
  if (!mapping) return {};
  const wkt = textOf(mapping, "crs_wkt") || textOf(mapping, "spatial_ref");
  const [stated] = ["semi_major_axis", "earth_radius"].flatMap((attribute) => numbersOf(mapping, attribute));
  return { crs: crsName(wkt), radius: stated || crsRadius(wkt) };
}

export function gridOfDataset(dataset: Dataset, { name, choices, warnings }: FileContext): GridContent {
  const planes = dataset.variables.flatMap((variable) => planesOf(dataset, variable));
  if (planes.length === 0) {
    const old = oldGmtGrid(name, dataset);
    if (old) return old;
    throw new InputError(
      `${name}: no variable ends in two dimensions that have coordinates, such as (lat, lon). Export it as a CF grid.`,
    );
  }
  const { variable, indices, axes, value } = chooseVariable(name, planes, choices.variable);
  const isByColumn = axes[0].axis === "x" || axes[1].axis === "y";
  const [across, up] = isByColumn ? axes : axes.toReversed();
  checkGridSize(name, across.variable.shape[0], up.variable.shape[0]);
  const frame = across.frame ?? up.frame;
  const [xs, ys] = [across, up].map(({ variable, factor }) => readValues(variable).map((at) => at * factor));
  const x = evenAxis(xs) ?? (frame === "geographic" ? evenAxis(unwrapLongitudes(xs)) : undefined);
  const rows = rowAxis(ys);
  if (!x || !rows) {
    const uneven = (x ? up : across).variable.name;
    throw new InputError(`${name}: the values of ${uneven} are not evenly spaced. Resample the grid.`);
  }
  if (/(geo|planeto)centric/i.test(textOf(up.variable, "long_name"))) {
    warnings.push("The latitudes are geocentric. On the Earth's ellipsoid, geodetic ones differ by up to 0.19°.");
  }
  const { crs, radius } = crsOf(dataset, variable);
  return {
    kind: "grid",
    grid: orientGrid(name, { x, y: rows.y, values: readValues(variable, indices), isByColumn }),
    frame,
    quantity: value,
    unit: textOf(variable, "units") || undefined,
    // Plumbline states a projection in a global attribute.
    crs: crs ?? (textOf(dataset, "crs") || undefined),
    radius,
    latitudes: rows.latitudes,
  };
}
