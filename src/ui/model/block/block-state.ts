import { computed, type ReadonlySignal, signal } from "@preact/signals-core";
import { nice } from "d3";
import { shapeBounds } from "../../../forward/bodies/shapes.ts";
import { followsTopography } from "../../../project/study/layers.ts";
import type { Range } from "../../colour/colour-scale.ts";
import { screenInk } from "../maps/ink.ts";
import type { FieldName } from "../maps/scene.ts";
import { onePer, type Views } from "../maps/views.ts";
import { importLimits, limitsOf, longerSide, usualExaggeration, widened } from "./block-extent.ts";
import type { BlockRenderer } from "./block-renderer.ts";
import type { BlockScene, SceneVoxels } from "./block-scene.ts";
import { VoxelLook } from "./voxel-look.ts";

/** The block view's settings, and what it shows. */
export class Block {
  readonly renderer = signal<BlockRenderer>();
  /** What colours the stations. */
  readonly #askedField = signal<FieldName>("observed");
  readonly field: ReadonlySignal<FieldName>;
  readonly look: VoxelLook;
  readonly exaggeration: ReadonlySignal<number>;
  readonly scene: ReadonlySignal<BlockScene | undefined>;

  constructor(views: Views) {
    const { editor, scene } = views;
    this.field = computed(() => (scene.isCompared.value ? this.#askedField.value : "computed"));
    const imported = computed(() => importLimits(scene.imports.value));
    this.look = new VoxelLook(editor.app.bench.activities, {
      models(): SceneVoxels[] {
        const [meshes, lead] = [scene.imports.value.filter((source) => "mesh" in source), views.leadImport.value];
        return editor.view.value === "block" ? meshes.sort((a, b) => Number(b === lead) - Number(a === lead)) : [];
      },
      scale: () => views.importColours.scale.value,
      shows: { slices: [true, true, true], surface: false },
    });
    const plane = computed(
      () => scene.plane.value && { ...scene.plane.value, region: widened(scene.plane.value.region, imported.value) },
    );
    const span = computed(() => (plane.value ? longerSide(plane.value.region) : 1));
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
    this.exaggeration = computed(() => views.exaggeration.value ?? usualExaggeration(span.value, heights.value));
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
        ...this.look.parts.value,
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
