import { computed, signal } from "@preact/signals-core";
import { nice } from "d3";
import type { VoxelMesh } from "../../../data/voxels.ts";
import type { Activities } from "../../../project/evaluation/activities.ts";
import type { Range } from "../../colour/colour-scale.ts";
import { button, pressedWhen } from "../../widgets/buttons.ts";
import { h, live, shownWhen, sizeOf } from "../../widgets/dom.ts";
import { type Key, keyRow, type Painter, stacked } from "../figure/paper.ts";
import { Colouring, fitColours, spreadOf } from "../maps/colouring.ts";
import { screenInk } from "../maps/ink.ts";
import type { SceneStations, Sheet } from "../maps/scene.ts";
import { chosenFor, fitModel } from "../maps/views.ts";
import { checkbox, cutSliders, exaggerationSlider, levelSlider } from "./block-controls.ts";
import { importLimits, limitsOf, longerSide, usualExaggeration, widened } from "./block-extent.ts";
import { blockPicture } from "./block-picture.ts";
import type { BlockRenderer } from "./block-renderer.ts";
import type { BlockScene, SceneSurface, SceneVoxels } from "./block-scene.ts";
import { blockStage } from "./block-stage.ts";
import { VoxelLook } from "./voxel-look.ts";

/** Lengths are metres in the plane. A part is built anew only when its arrays are other objects. */
export interface Volume {
  /** The block holds its region, and the model's mesh. */
  readonly plane: BlockScene["plane"];
  /** It holds these too, with the mesh, the ground and the stations. Surfaces do not count, so they may move. */
  readonly heights?: Range;
  /** Gets slices, an iso-surface and a colour bar. NaN marks air. */
  readonly model?: {
    readonly mesh: VoxelMesh;
    readonly values: Float64Array;
    readonly quantity: string;
    readonly unit: string;
    /** Of the iso-surface, until the user moves it. */
    readonly level?: number;
  };
  /** From `isoSurface`, `shapeMesh` or a grid of heights. Those with a name are listed in a key. */
  readonly surfaces?: readonly SceneSurface[];
  readonly ground?: Sheet;
  readonly stations?: SceneStations;
  /** Colours the stations. */
  readonly readings?: { readonly label: string; readonly unit: string; readonly values: Float64Array };
}

export interface VolumeView extends HTMLElement {
  /** For a figure of what is shown; absent until that is drawn. */
  painter(): Painter | undefined;
}

/** Pixels. In a narrower view the sliders stay folded until they are asked for. */
const ROOMY = 720;

const MODEL = { id: 0, name: "", colour: "" };

/**
 * A volume in three dimensions, with its controls. It fills its parent. The camera and the user's choices hold while
 * the values change, and start afresh when the block's region does.
 *
 * @param read - reads signals
 */
export function volumeView(activities: Activities, read: () => Volume | undefined, startsSliced = true): VolumeView {
  const volume = computed(read);
  const values = computed(() => volume.value?.model?.values);
  const models = computed((): SceneVoxels[] => {
    const model = values.value && volume.peek()?.model;
    return model ? [{ ...MODEL, ...model }] : [];
  });
  const limits = computed(() => importLimits(models.value));
  const region = computed(() => volume.value && widened(volume.value.plane.region, limits.value));
  const subject = (): string => JSON.stringify(region.value);

  const colouring = (of: () => Float64Array | undefined, unit: () => string, fit: typeof fitModel): Colouring => {
    const numbers = computed(of);
    const spread = computed(() => numbers.value && spreadOf(numbers.value));
    const fitKey = (): unknown => spread.value;
    return new Colouring({ spread: () => spread.value, unit, fit, fitKey, subject: () => subject() + unit() });
  };
  const modelColours = colouring(
    () => values.value,
    () => models.value[0]?.unit ?? "",
    fitModel,
  );
  const readings = (): Volume["readings"] => volume.value?.readings;
  const stationColours = colouring(
    () => readings()?.values,
    () => readings()?.unit ?? "",
    fitColours,
  );
  const look = new VoxelLook(activities, {
    models: () => models.value,
    scale: () => modelColours.scale.value,
    level: () => volume.value?.model?.level,
    shows: { slices: [false, startsSliced, false], surface: true },
  });

  const heights = computed((): Range => {
    const { heights: asked = [], stations, ground } = volume.value ?? {};
    const [low = 0, high = 0] = limitsOf(
      [asked, limits.value[2], stations?.z ?? [], ground?.values ?? []].flatMap(limitsOf),
    );
    return nice(low, high > low ? high : low + 1, 12);
  });
  const [askedExaggeration, showsStations] = [chosenFor<number>(subject), signal(true)];
  const exaggeration = computed(
    () => askedExaggeration.value ?? usualExaggeration(region.value ? longerSide(region.value) : 1, heights.value),
  );
  const scene = computed((): BlockScene | undefined => {
    if (!volume.value || !region.value) return undefined;
    const { plane, ground, stations: places, surfaces = [] } = volume.value;
    const [scale, parts] = [modelColours.scale.value, look.parts.value];
    const stations = places && { places, values: readings()?.values, scale: stationColours.scale.value };
    return {
      ...parts,
      plane: { ...plane, region: region.value },
      heights: heights.value,
      exaggeration: exaggeration.value,
      ground,
      imports: scale ? models.value.map((source) => ({ source, scale })) : [],
      surfaces: [...parts.surfaces, ...surfaces],
      stations: showsStations.value ? stations : undefined,
      ink: { rule: screenInk.value.histogram, accent: screenInk.value.accent },
    };
  });

  const renderer = signal<BlockRenderer>();
  const { surface, zoom } = blockStage({ label: "Volume view", activities, scene, renderer, subject });
  const painter = (): Painter | undefined => {
    if (!renderer.value || !scene.value) return undefined;
    const paint = blockPicture(renderer.value, scene.value);
    const keys = [
      [modelColours, models.value[0]?.quantity] as const,
      [stationColours, showsStations.value && readings()?.label] as const,
    ].flatMap(([{ scale, source }, name]): Key[] => {
      const spread = source.spread();
      return name && spread && scale.value ? [{ scale: scale.value, spread, label: `${name}, ${source.unit()}` }] : [];
    });
    return (width, density) => stacked([paint(width, density), keyRow(keys, width)], 6);
  };
  const key = live(h("div", { class: "volume-key" }), () => {
    const colours = new Map(volume.value?.surfaces?.map(({ name, colour }) => [name, colour]));
    const swatches = [...colours].map(([name, colour]) => name && h("span", { style: `--swatch: ${colour}` }, name));
    return [models.value[0] && h("h2", {}, models.value[0].quantity), ...swatches];
  });
  const element = h("div", { class: "block-view volume-view" });
  const [size, asked] = [sizeOf(element), signal<boolean>()];
  const isUnfolded = computed(() => asked.value ?? size.value.width >= ROOMY);
  const unfold = button("", () => {
    asked.value = !isUnfolded.value;
  });
  live(
    pressedWhen(unfold, () => isUnfolded.value),
    () => (values.value ? "Slices" : "View"),
  );
  const stationChoice = [
    checkbox("Stations", showsStations),
    live(h("span", { class: "value" }), () => readings()?.label),
  ];
  const controls = h(
    "div",
    { class: "block-controls" },
    ...cutSliders(look, () => volume.value?.plane),
    exaggerationSlider(exaggeration, askedExaggeration),
    shownWhen(h("div", { class: "slider" }, ...stationChoice), () => volume.value?.stations),
    shownWhen(stationColours.bar("Stations"), () => showsStations.value && readings()),
  );
  const levels = h("div", { class: "volume-levels" }, levelSlider(look), modelColours.bar("Model"));
  element.append(
    h("header", {}, key, unfold, zoom),
    shownWhen(controls, () => isUnfolded.value),
    surface,
    shownWhen(levels, () => look.sizeLimits.value),
  );
  return Object.assign(
    shownWhen(element, () => volume.value),
    { painter },
  );
}
