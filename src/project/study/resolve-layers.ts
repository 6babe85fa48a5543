/** From layers as the user describes them to their values on the cells. */
import { type CellValues, cellValue } from "../../data/layer.ts";
import {
  type AiryDensities,
  gridKey,
  type LayerProperty,
  type LayerSpec,
  PROPERTY_NAMES,
  type PropertyName,
  type SurfaceBase,
  USUAL_AIRY,
} from "./layers.ts";

/** What layers may follow, on the cells. */
export interface Ground {
  /** m; zero where there is none. */
  readonly topography: Float64Array;
  /** By `gridKey`, in their own units; NaN where they have no value. */
  readonly grids: Readonly<Record<string, Float64Array>>;
}

export interface ResolvedLayer extends Readonly<Record<PropertyName, CellValues>> {
  readonly spec: LayerSpec;
  /** The lowest bottom of the stacked layers before it, m; Infinity without any. */
  readonly above: CellValues;
  /** The same for the layer after it. */
  readonly floor: CellValues;
}

/** The height of the Moho over its level under a coast, at which every column weighs the same. */
function airyRoot(height: number, { crust, mantle, water }: AiryDensities): number {
  return (-height * (height < 0 ? crust - water : crust)) / (mantle - crust);
}

const BASE_VALUES: Record<SurfaceBase, (property: LayerProperty, ground: Ground, above: CellValues) => CellValues> = {
  level: () => 0,
  topography: (_, { topography }) => topography,
  land: (_, { topography }) => topography.map((height) => Math.max(height, 0)),
  seafloor: (_, { topography }) => topography.map((height) => Math.min(height, 0)),
  above: (_, { topography }, above) => combine(above, topography, (over, height) => (over < Infinity ? over : height)),
  airy: ({ airy = USUAL_AIRY }, { topography }) => topography.map((height) => airyRoot(height, airy)),
  grid: ({ grid }, { grids }) => (grid ? (grids[gridKey(grid)]?.map((value) => value * grid.scale) ?? Number.NaN) : 0),
};

function combine(
  one: CellValues,
  other: CellValues | Float32Array,
  join: (a: number, b: number) => number,
): CellValues {
  if (typeof other === "number") return typeof one === "number" ? join(one, other) : one.map((a) => join(a, other));
  const values = new Float64Array(other.length);
  for (let cell = 0; cell < values.length; cell++) values[cell] = join(cellValue(one, cell), other[cell]);
  return values;
}

const add = (a: number, b: number): number => a + b;

/** A gap in the limit does not limit, and a gap in the values stays one. */
function keepUnder(values: CellValues, limit: CellValues): CellValues {
  return limit === Infinity
    ? values
    : combine(values, limit, (value, most) => (Number.isNaN(most) ? value : Math.min(value, most)));
}

export function resolveProperty(property: LayerProperty, ground: Ground, above: CellValues): CellValues {
  const unpainted = combine(BASE_VALUES[property.base](property, ground, above), property.level, add);
  return property.painted ? combine(unpainted, property.painted, add) : unpainted;
}

function resolveLayer(spec: LayerSpec, ground: Ground, above: CellValues): ResolvedLayer {
  const [freeTop, freeBottom, density, susceptibility] = PROPERTY_NAMES.map((name) =>
    resolveProperty(spec[name], ground, above),
  );
  const ceiling = spec.stacked ? above : Infinity;
  // The top of a signed layer is only a reference level. An ordinary layer pinches out where its surfaces meet.
  const top = spec.signed ? freeTop : keepUnder(freeTop, ceiling);
  const bottom = keepUnder(freeBottom, spec.signed ? ceiling : top);
  const floor = spec.stacked ? keepUnder(above, bottom) : above;
  return { spec, top, bottom, density, susceptibility, above, floor };
}

const known = new WeakMap<LayerSpec, { ground: Ground; layer: ResolvedLayer }>();

/** Unticked layers keep their room in the stack. An unchanged layer under unchanged ones gives the same object again. */
export function resolveLayers(specs: readonly LayerSpec[], ground: Ground): ResolvedLayer[] {
  let above: CellValues = Infinity;
  return specs.map((spec) => {
    const held = known.get(spec);
    const layer =
      held?.ground === ground && held.layer.above === above ? held.layer : resolveLayer(spec, ground, above);
    known.set(spec, { ground, layer });
    above = layer.floor;
    return layer;
  });
}
