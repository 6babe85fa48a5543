import { type DepthLaw, identify, type SourceBase, USUAL_COMPACTION_DEPTH } from "./source.ts";

/** What a surface may follow. A density or a susceptibility may only be flat or follow a grid. */
export const SURFACE_BASES = {
  level: { label: "Flat" },
  topography: { label: "Topography" },
  land: { label: "Land surface" },
  seafloor: { label: "Sea floor" },
  above: { label: "The layer above" },
  airy: { label: "Airy root" },
  grid: { label: "A grid" },
} as const;

export type SurfaceBase = keyof typeof SURFACE_BASES;

/** An imported grid, resampled onto the cells. */
export interface GridUse {
  readonly id: string;
  /** Multiplies its values: 1000 for km or g/cm³, −1 for depths. */
  readonly scale: number;
  /** Which grid of a crustal model: the index of a layer and its property, as in "3.bottom". */
  readonly part?: string;
}

/** Under which `Ground` holds it. */
export function gridKey({ id, part }: Omit<GridUse, "scale">): string {
  return part ? `${id}/${part}` : id;
}

/** Densities, kg/m³. */
export interface AiryDensities {
  readonly crust: number;
  readonly mantle: number;
  readonly water: number;
}

export const USUAL_AIRY: AiryDensities = { crust: 2670, mantle: 3070, water: 1030 };

/** A surface (m, positive up), a density contrast (kg/m³) or a susceptibility (SI): base + level + painted. */
export interface LayerProperty {
  readonly base: SurfaceBase;
  readonly level: number;
  /** For the base "grid". Where the grid has no value, the layer holds no mass. */
  readonly grid?: GridUse;
  /** For the base "airy", whose `level` is the Moho under a coast. Absent: `USUAL_AIRY`. */
  readonly airy?: AiryDensities;
  /** What brush and section have added, one value a cell. */
  readonly painted?: Float32Array;
}

export const PROPERTIES = {
  top: { label: "Top", unit: "m" },
  bottom: { label: "Bottom", unit: "m" },
  density: { label: "Density contrast", unit: "kg/m³" },
  susceptibility: { label: "Susceptibility", unit: "SI" },
} as const;

export type PropertyName = keyof typeof PROPERTIES;
export const PROPERTY_NAMES = Object.keys(PROPERTIES) as PropertyName[];

/** A layer as the user describes it; see `Layer` for the meaning of its parts. */
export interface LayerSpec extends SourceBase, DepthLaw, Readonly<Record<PropertyName, LayerProperty>> {
  readonly signed: boolean;
  /** It cannot rise above the bottom of a stacked layer before it in the list. Other layers may overlap any. */
  readonly stacked: boolean;
}

export const flat = (level: number): LayerProperty => ({ base: "level", level });

type Preset = Pick<LayerSpec, "name" | "colour" | "top" | "bottom" | "density"> & Partial<LayerSpec>;

const MOHO = { colour: "#a678b8", top: flat(-35_000), density: flat(-400), signed: true } as const;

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
  compacting: {
    name: "Compacting sediments",
    colour: "#d9a441",
    top: { base: "seafloor", level: 0 },
    bottom: { base: "seafloor", level: -2000 },
    density: flat(-600),
    compactionDepth: USUAL_COMPACTION_DEPTH,
  },
  body: {
    name: "Dense body",
    colour: "#5fa883",
    top: flat(-12_000),
    bottom: flat(-12_000),
    density: flat(250),
    stacked: false,
  },
  moho: { ...MOHO, name: "Moho", bottom: flat(-35_000) },
  airy: { ...MOHO, name: "Airy Moho", bottom: { base: "airy", level: -35_000 } },
} as const satisfies Record<string, Preset>;

export type PresetName = keyof typeof LAYER_PRESETS;

/** A layer whose id and name differ from those of `others`, which are all of a study's sources. */
export function createLayer(presetName: PresetName, others: readonly SourceBase[]): LayerSpec {
  const preset: Preset = LAYER_PRESETS[presetName];
  const usual = { visible: true, depthTerms: [], signed: false, stacked: true, susceptibility: flat(0) };
  return { ...usual, ...preset, ...identify(preset.name, others) };
}

export function createLayers(presets: readonly PresetName[]): LayerSpec[] {
  const layers: LayerSpec[] = [];
  for (const preset of presets) layers.push(createLayer(preset, layers));
  return layers;
}

export function mapProperties(layer: LayerSpec, change: (property: LayerProperty) => LayerProperty): LayerSpec {
  return { ...layer, ...Object.fromEntries(PROPERTY_NAMES.map((name) => [name, change(layer[name])])) };
}

const ON_TOPOGRAPHY: readonly SurfaceBase[] = ["topography", "land", "seafloor", "airy"];

export function followsTopography({ top, bottom }: Pick<LayerSpec, "top" | "bottom">): boolean {
  return ON_TOPOGRAPHY.includes(top.base) || ON_TOPOGRAPHY.includes(bottom.base);
}

/** The grids that layers follow, each once and in a fixed order. */
export function followedGrids(layers: readonly LayerSpec[]): Omit<GridUse, "scale">[] {
  const properties = layers.flatMap((layer) => PROPERTY_NAMES.map((name) => layer[name]));
  const used = properties.flatMap(({ base, grid }) =>
    base === "grid" && grid ? [{ id: grid.id, part: grid.part }] : [],
  );
  const byKey = new Map(used.map((grid) => [gridKey(grid), grid]));
  return [...byKey].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, grid]) => grid);
}

/** Puts a new layer among the stacked ones by the height of its top, so that it is not squeezed out at once. */
export function insertLayer(layers: readonly LayerSpec[], layer: LayerSpec): LayerSpec[] {
  const nudges: Partial<Record<SurfaceBase, number>> = { land: 2, topography: 1, seafloor: -1 };
  const height = ({ top }: LayerSpec): number => top.level + (nudges[top.base] ?? 0);
  const isLower = (other: LayerSpec): boolean =>
    other.stacked && other.top.base !== "above" && height(other) < height(layer);
  const place = layer.stacked ? layers.findIndex(isLower) : -1;
  return place < 0 ? [...layers, layer] : [...layers.slice(0, place), layer, ...layers.slice(place)];
}
