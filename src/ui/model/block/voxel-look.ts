import { computed, effect, type ReadonlySignal, type Signal, signal, untracked } from "@preact/signals-core";
import { extent, format } from "d3";
import type { Activities } from "../../../project/evaluation/activities.ts";
import { type ColourScale, paletteColour, type Range } from "../../colour/colour-scale.ts";
import { inSlices } from "../../map/in-slices.ts";
import { chosenFor } from "../maps/views.ts";
import { importLimits } from "./block-extent.ts";
import type { BlockScene, SceneSurface, SceneVoxels, Triangles } from "./block-scene.ts";
import { strongestPlace } from "./voxel-cells.ts";

/** Of the way from a model's weakest value to its strongest, where the iso-surface lies until it is moved. */
const USUAL_LEVEL = 0.4;

interface Traced {
  readonly id: number;
  readonly level: number;
  readonly form: Triangles;
}

/** Its functions read signals. */
export interface LookedAt {
  /** The first sets the levels, and those of its unit get iso-surfaces. */
  readonly models: () => readonly SceneVoxels[];
  readonly scale: () => ColourScale | undefined;
  /** Where the iso-surface lies until it is moved, if not at the usual share of the peak. */
  readonly level?: () => number | undefined;
  /** Which of the three slices and the iso-surface show at first. */
  readonly shows: { readonly slices: readonly boolean[]; readonly surface: boolean };
}

async function trace(
  models: readonly SceneVoxels[],
  levels: readonly number[],
  signal: AbortSignal,
): Promise<Traced[]> {
  const { isoSurface } = await import("./iso-surface.ts");
  const traced: Traced[] = [];
  for (const { id, mesh, values } of models) {
    for (const [index, level] of levels.entries()) {
      // At a level of zero, the second surface is the one round the negative values.
      const form = await inSlices(isoSurface(mesh, values, level, level < 0 || index > 0 ? -1 : 1), signal);
      if (form && form.indices.length > 0) traced.push({ id, level, form });
    }
  }
  return traced;
}

/** How voxel models are looked into: by slices, by iso-surfaces, or as their strongest cells. */
export class VoxelLook {
  /** Across easting, northing and upward. `at` is in metres, and absent until the slice is moved. */
  readonly slices: readonly { readonly isOn: Signal<boolean>; readonly at: Signal<number | undefined> }[];
  /** `size` is the level without its sign, and absent until it is moved. */
  readonly iso: { readonly isOn: Signal<boolean>; readonly size: Signal<number | undefined> };
  readonly solid = { isOn: signal(false), share: signal(0.5) };
  /** Of the models, along the same axes; absent without any. */
  readonly meshLimits: ReadonlySignal<readonly Range[] | undefined>;
  readonly slicePlaces: ReadonlySignal<readonly number[]>;
  /** The least and the greatest size of a level that has a surface. */
  readonly sizeLimits: ReadonlySignal<Range | undefined>;
  readonly size: ReadonlySignal<number>;
  /** That size, with each sign that the values reach. */
  readonly levels: ReadonlySignal<readonly number[]>;
  readonly unit: ReadonlySignal<string>;
  readonly parts: ReadonlySignal<Pick<BlockScene, "slices" | "solidShare" | "surfaces">>;

  constructor(activities: Activities, { models: read, scale, level, shows }: LookedAt) {
    const models = computed(read);
    const lead = computed((): SceneVoxels | undefined => models.value[0]);
    this.slices = shows.slices.map((isOn) => ({ isOn: signal(isOn), at: signal<number>() }));
    let unit = "";
    this.unit = computed(() => {
      unit = lead.value?.unit ?? unit;
      return unit;
    });
    this.iso = { isOn: signal(shows.surface), size: chosenFor(() => this.unit.value) };
    this.meshLimits = computed(() => lead.value && importLimits(models.value).map(([low, high]): Range => [low, high]));
    const usualPlaces = computed(() => (lead.value ? strongestPlace(lead.value.mesh, lead.value.values) : []));
    this.slicePlaces = computed(() =>
      (this.meshLimits.value ?? []).map(([low, high], axis) => {
        const at = this.slices[axis].at.value;
        return at !== undefined && at >= low && at <= high ? at : usualPlaces.value[axis];
      }),
    );

    const range = computed(() => extent(lead.value?.values ?? []).map((limit) => limit ?? 0));
    this.sizeLimits = computed(() => {
      const [low, high] = range.value;
      // A model of one value is drawn whole.
      const [least, most] = [low < high ? Math.max(low, -high, 0) : 0, Math.max(-low, high)];
      return most > 0 ? [least, most] : undefined;
    });
    this.size = computed(() => {
      const [[least, most], size] = [
        this.sizeLimits.value ?? [0, 0],
        this.iso.size.value ?? Math.abs(level?.() ?? Number.NaN),
      ];
      const isHeld = size >= least && size <= most;
      return isHeld ? size : least + Number((USUAL_LEVEL * (most - least)).toPrecision(2));
    });
    this.levels = computed(() => {
      const [[low, high], size] = [range.value, this.size.value];
      return [...(high >= size && high > 0 ? [size] : []), ...(low <= -size && low < 0 ? [-size] : [])];
    });

    // The last surfaces stay while the next are traced.
    const traced = signal<readonly Traced[]>([]);
    effect(() => {
      const alike = this.iso.isOn.value ? models.value.filter(({ unit }) => unit === this.unit.value) : [];
      if (alike.length === 0) {
        traced.value = [];
        return undefined;
      }
      const [levels, outdated] = [this.levels.value, new AbortController()];
      const work = async (): Promise<void> => {
        const surfaces = await trace(alike, levels, outdated.signal);
        if (!outdated.signal.aborted) traced.value = surfaces;
      };
      untracked(() => activities.run("Tracing the iso-surface", work, outdated));
      return () => outdated.abort();
    });
    const surfaces = computed(() => {
      const colours = scale();
      return traced.value.flatMap(({ id, level, form }): SceneSurface[] => {
        const name = `iso-surface ${format(".4~r")(level)} ${this.unit.value}`;
        return colours ? [{ id, form, name, colour: paletteColour(colours, level) }] : [];
      });
    });
    this.parts = computed(() => ({
      slices: this.slicePlaces.value.map((at, axis) => (this.slices[axis].isOn.value ? at : undefined)),
      solidShare: this.solid.isOn.value ? this.solid.share.value : undefined,
      surfaces: surfaces.value,
    }));
  }

  /** Stops the slices from following the strongest cells. */
  holdSlices(): void {
    for (const [axis, at] of this.slicePlaces.value.entries()) this.slices[axis].at.value = at;
  }
}
