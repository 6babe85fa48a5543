import { type CellValues, cellValue, type Layer } from "../../data/layer.ts";

interface SurfaceBase {
  readonly label: string;
  /** The surface's height from the topography's, m. Absent for a flat surface. */
  readonly fromTopography?: (height: number) => number;
}

/** What a surface may follow. */
export const SURFACE_BASES = {
  level: { label: "Flat" },
  topography: { label: "Topography", fromTopography: (height) => height },
  land: { label: "Land surface", fromTopography: (height) => Math.max(height, 0) },
  seafloor: { label: "Sea floor", fromTopography: (height) => Math.min(height, 0) },
} as const satisfies Record<string, SurfaceBase>;

/** A surface (m, positive up) or a density contrast (kg/m³): base + level + painted. */
export interface LayerProperty {
  readonly base: keyof typeof SURFACE_BASES;
  readonly level: number;
  /** What brush and section have added, one value a cell. */
  readonly painted?: Float32Array;
}

export const PROPERTIES = {
  top: { label: "Top", unit: "m" },
  bottom: { label: "Bottom", unit: "m" },
  density: { label: "Density contrast", unit: "kg/m³" },
} as const;

export type PropertyName = keyof typeof PROPERTIES;
export const PROPERTY_NAMES = Object.keys(PROPERTIES) as PropertyName[];

/** A layer as the user describes it; see `Layer` for the meaning of its parts. */
export interface LayerSpec extends Readonly<Record<PropertyName, LayerProperty>> {
  readonly id: number;
  readonly name: string;
  /** CSS colour in the list and the section. */
  readonly colour: string;
  readonly visible: boolean;
  readonly depthTerms: readonly number[];
  readonly signed: boolean;
}

const flat = (level: number): LayerProperty => ({ base: "level", level });

type Preset = Pick<LayerSpec, "name" | "colour" | PropertyName> & Partial<LayerSpec>;

/** Contrasts are against air above sea level, and against crust of 2670 kg/m³ below it. */
export const LAYER_PRESETS = {
  terrain: {
    name: "Terrain",
    colour: "#b08d57",
    top: { base: "land", level: 0 },
    bottom: flat(0),
    density: flat(2670),
  },
  water: {
    name: "Sea water",
    colour: "#5aa2d0",
    top: flat(0),
    bottom: { base: "seafloor", level: 0 },
    density: flat(1030 - 2670),
  },
  sediments: {
    name: "Sediments",
    colour: "#d9bf55",
    top: { base: "seafloor", level: 0 },
    bottom: { base: "seafloor", level: -2000 },
    density: flat(-350),
  },
  body: { name: "Dense body", colour: "#5fa883", top: flat(-12_000), bottom: flat(-12_000), density: flat(250) },
  moho: {
    name: "Moho",
    colour: "#a678b8",
    top: flat(-35_000),
    bottom: flat(-35_000),
    density: flat(-400),
    signed: true,
  },
} as const satisfies Record<string, Preset>;

export type PresetName = keyof typeof LAYER_PRESETS;

/** A layer whose id and name differ from those of `others`. */
export function createLayer(presetName: PresetName, others: readonly LayerSpec[]): LayerSpec {
  const preset: Preset = LAYER_PRESETS[presetName];
  let name = preset.name;
  for (let copy = 2; others.some((layer) => layer.name === name); copy++) name = `${preset.name} ${copy}`;
  const id = Math.max(0, ...others.map((layer) => layer.id)) + 1;
  return { visible: true, depthTerms: [], signed: false, ...preset, id, name };
}

export function createLayers(presets: readonly PresetName[]): LayerSpec[] {
  const layers: LayerSpec[] = [];
  for (const preset of presets) layers.push(createLayer(preset, layers));
  return layers;
}

export function mapProperties(layer: LayerSpec, change: (property: LayerProperty) => LayerProperty): LayerSpec {
  return { ...layer, top: change(layer.top), bottom: change(layer.bottom), density: change(layer.density) };
}

export function followsTopography(layer: Pick<LayerSpec, "top" | "bottom">): boolean {
  return layer.top.base !== "level" || layer.bottom.base !== "level";
}

/** @param topography - on the cells, m */
export function resolveProperty({ base, level, painted }: LayerProperty, topography: Float64Array): CellValues {
  const { fromTopography }: SurfaceBase = SURFACE_BASES[base];
  if (!fromTopography && !painted) return level;
  const values = new Float64Array(topography.length).fill(level);
  if (fromTopography) for (let cell = 0; cell < values.length; cell++) values[cell] += fromTopography(topography[cell]);
  if (painted) for (let cell = 0; cell < values.length; cell++) values[cell] += painted[cell];
  return values;
}

/** An ordinary layer pinches out where its bottom would rise above its top. */
function pinchOut(top: CellValues, bottom: CellValues, cellCount: number): CellValues {
  if (typeof top === "number" && typeof bottom === "number") return Math.min(top, bottom);
  const values = new Float64Array(cellCount);
  for (let cell = 0; cell < cellCount; cell++) values[cell] = Math.min(cellValue(top, cell), cellValue(bottom, cell));
  return values;
}

const resolved = new WeakMap<LayerSpec, { topography: Float64Array; layer: Layer }>();

/** The layer's values on the cells. An unchanged layer gives the same arrays again. */
export function resolveLayer(spec: LayerSpec, topography: Float64Array): Layer {
  const known = resolved.get(spec);
  if (known?.topography === topography) return known.layer;
  const [top, bottom, density] = PROPERTY_NAMES.map((name) => resolveProperty(spec[name], topography));
  const { depthTerms, signed } = spec;
  const layer = {
    top,
    bottom: signed ? bottom : pinchOut(top, bottom, topography.length),
    density,
    depthTerms,
    signed,
  };
  resolved.set(spec, { topography, layer });
  return layer;
}
