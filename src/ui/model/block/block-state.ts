import { computed, type ReadonlySignal, signal } from "@preact/signals-core";
import { extent, nice } from "d3";
import type { CellValues } from "../../../data/layer.ts";
import { shapeBounds } from "../../../forward/bodies/shapes.ts";
import { followsTopography } from "../../../project/study/layers.ts";
import type { Range } from "../../colour/colour-scale.ts";
import { roundLength } from "../../map/scale-bar.ts";
import { screenInk } from "../maps/ink.ts";
import type { FieldName, SceneImport } from "../maps/scene.ts";
import { onePer, type Views } from "../maps/views.ts";
import type { BlockRenderer } from "./block-renderer.ts";
import type { BlockScene } from "./block-scene.ts";
import { strongestPlace } from "./voxel-cells.ts";

/** Unless the user says otherwise, the block is stretched until it is up to this share of its length tall. */
const USUAL_HEIGHT = 0.42;

function limitsOf(values: CellValues | ArrayLike<number>): number[] {
  return typeof values === "number" ? [values] : extent(values as Float64Array).filter((limit) => limit !== undefined);
}

/** Along easting, northing and upward. */
function importLimits(source: SceneImport): number[][] {
  if ("mesh" in source) return [source.mesh.x, source.mesh.y, source.mesh.z].map(limitsOf);
  return [0, 1, 2].map((axis) => limitsOf(source.bounds.filter((_, index) => (index % 6) >> 1 === axis)));
}

/** The block view's settings, and what it shows. */
export class Block {
  readonly renderer = signal<BlockRenderer>();
  /** What colours the stations. */
  readonly #askedField = signal<FieldName>("observed");
  readonly field: ReadonlySignal<FieldName>;
  /** Across easting, northing and upward. `at` is in metres, and absent until the slice is moved. */
  readonly slices = [0, 1, 2].map(() => ({ isOn: signal(true), at: signal<number>() }));
  readonly solid = { isOn: signal(false), share: signal(0.5) };
  /** Of the voxel models, along the same axes; absent without any. */
  readonly meshLimits: ReadonlySignal<readonly Range[] | undefined>;
  readonly slicePlaces: ReadonlySignal<readonly number[]>;
  readonly exaggeration: ReadonlySignal<number>;
  readonly scene: ReadonlySignal<BlockScene | undefined>;

  constructor(views: Views) {
    const { editor, scene } = views;
    this.field = computed(() => (scene.isCompared.value ? this.#askedField.value : "computed"));
    const unite = (sources: readonly SceneImport[]): number[][] => {
      const limits = sources.map(importLimits);
      return [0, 1, 2].map((axis) => limitsOf(limits.flatMap((each) => each[axis])));
    };
    const meshes = computed(() => scene.imports.value.filter((source) => "mesh" in source));
    const imported = computed(() => unite(scene.imports.value));
    const usualPlaces = computed(() =>
      meshes.value.slice(0, 1).flatMap(({ mesh, values }) => strongestPlace(mesh, values)),
    );
    this.meshLimits = computed(() =>
      meshes.value.length > 0 ? unite(meshes.value).map(([low, high]): Range => [low, high]) : undefined,
    );
    this.slicePlaces = computed(() =>
      (this.meshLimits.value ?? []).map(([low, high], axis) => {
        const at = this.slices[axis].at.value;
        return at !== undefined && at >= low && at <= high ? at : usualPlaces.value[axis];
      }),
    );

    const plane = computed(() => {
      if (!scene.plane.value) return undefined;
      const { region } = scene.plane.value;
      const [west, east] = limitsOf([region.west, region.east, ...imported.value[0]]);
      const [south, north] = limitsOf([region.south, region.north, ...imported.value[1]]);
      return { ...scene.plane.value, region: { west, east, south, north } };
    });
    const span = computed(() => {
      const { west = 0, east = 1, south = 0, north = 1 } = plane.value?.region ?? {};
      return Math.max(east - west, north - south);
    });
    const above = computed(() => [scene.stations.value?.z ?? [], scene.ground.value?.values ?? []].flatMap(limitsOf));
    const heights = computed((): Range => {
      const solids = [
        ...scene.layers.value.flatMap(({ top, bottom }) => [top, bottom].flatMap(limitsOf)),
        ...scene.bodies.value.map(({ shape }) => shapeBounds(shape)).flatMap(({ top, bottom }) => [top, bottom]),
        ...imported.value[2],
      ];
      const [low = 0, high = 0] = limitsOf([...solids, ...above.value]);
      return nice(solids.length > 0 && high > low ? low : Math.min(low, high - span.value / 10), high, 8);
    });
    this.exaggeration = computed(() => {
      const [low, high] = heights.value;
      return views.exaggeration.value ?? Math.max(1, roundLength((USUAL_HEIGHT * span.value) / (high - low)));
    });
    const stations = computed((): BlockScene["stations"] => {
      const [places, name] = [scene.stations.value, this.field.value];
      const [field, scale] = [scene.fields[name].value, views.colours[name].scale.value];
      return views.showsStations.value && places && field && scale
        ? { places, values: field.values, scale }
        : undefined;
    });
    this.scene = computed(() => {
      const section = scene.track.value;
      if (!plane.value || !section) return undefined;
      const isGroundDrawn = editor.study.value?.layers.some((layer) => layer.visible && followsTopography(layer));
      return {
        plane: plane.value,
        heights: heights.value,
        exaggeration: this.exaggeration.value,
        ground: isGroundDrawn ? undefined : scene.ground.value,
        layers: scene.layers.value,
        bodies: scene.bodies.value,
        imports: views.colouredImports.value,
        slices: this.slicePlaces.value.map((at, axis) => (this.slices[axis].isOn.value ? at : undefined)),
        solidShare: this.solid.isOn.value ? this.solid.share.value : undefined,
        stations: stations.value,
        section,
        selected: editor.source.value?.id,
        ink: { rule: screenInk.value.histogram, accent: screenInk.value.accent },
      };
    });
  }

  colourBy(field: FieldName): void {
    this.#askedField.value = field;
  }
}

export const blockOf = onePer((views: Views) => new Block(views));
