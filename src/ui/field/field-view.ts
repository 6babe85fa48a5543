import { computed, effect, type ReadonlySignal, signal } from "@preact/signals-core";
import { format } from "d3";
import type { Region } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { FieldEvaluation } from "../../project/evaluation/field-evaluation.ts";
import type { Place } from "../../project/geography.ts";
import type { Status } from "../app.ts";
import { colourBar } from "../colour/colour-bar.ts";
import { coastlines } from "../map/coastlines.ts";
import { Contours } from "../map/contours.ts";
import type { WorldLens } from "../map/lens.ts";
import { contentOf, type MapContent } from "../map/map-content.ts";
import { drawMapLayers, type MapLayers } from "../map/map-layers.ts";
import { scaleBar } from "../map/scale-bar.ts";
import type { StationPlaces } from "../map/station-dots.ts";
import type { SurfaceLook } from "../map/surface-material.ts";
import { WorldView } from "../map/world-view.ts";
import { iconButton } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import type { Drag, Pixel } from "../widgets/drag.ts";
import { settled } from "../widgets/settled.ts";
import { FieldColours } from "./field-colours.ts";
import { cursorReadout } from "./readout.ts";
import { RegionPicker } from "./region-picker.ts";

/** Milliseconds of stillness after which the view is refined. */
const REST = 150;

/** Takes the map's next drag. */
export interface MapTool {
  readonly prompt: string;
  begin(lens: WorldLens, at: Pixel): Drag | undefined;
}

/** The active model's field on a globe or map, with its caption, scale and colour bar. */
export class FieldView {
  /** Has room for a dock under the map. */
  readonly element: HTMLElement;
  readonly world: WorldView;
  readonly colours: FieldColours;
  readonly contours: Contours;
  readonly picker = new RegionPicker();
  readonly tool = signal<MapTool>();
  /** Percent of the radius. */
  readonly relief = signal(2);
  /** Percent. */
  readonly shading = signal(50);
  /** Degrees clockwise from the top of the view. Readers of relief maps expect the upper left. */
  readonly sunAzimuth = signal(315);
  readonly showsCoastlines = signal(true);
  readonly showsGraticule = signal(true);
  readonly markedRegion = signal<Region>();
  readonly markedPlace = signal<Place>();
  readonly track = signal<MapLayers["track"]>();
  readonly trackCursor = signal<Place>();
  /** What to say of the picture while it is a file's grid, and no model's field. */
  readonly grid = signal<MapContent>();
  /** Drawn as dots. */
  readonly stations = signal<StationPlaces>();
  readonly content = computed(() => {
    const whole = this.#field.whole.answer.value;
    return this.grid.value ?? (whole && contentOf(whole, this.#field.matchingDetail.value));
  });
  readonly look = computed((): SurfaceLook | undefined => {
    const [content, scale] = [this.content.value, this.colours.scale.value];
    const light = { shading: this.shading.value / 100, sunAzimuth: this.sunAzimuth.value };
    return content && scale && { whole: content.whole, detail: content.detail, scale, ...light };
  });
  readonly layers = computed(
    (): MapLayers => ({
      contours: this.contours.shown.value,
      colours: this.contours.shown.value && this.colours.scale.value,
      coasts: this.showsCoastlines.value && this.content.value?.isEarth ? coastlines.value : [],
      showsGraticule: this.showsGraticule.value,
      stations: this.stations.value,
      region: this.picker.draft.value ?? this.markedRegion.value,
      place: this.markedPlace.value,
      track: this.track.value,
      trackCursor: this.trackCursor.value,
    }),
  );
  /** The graphics interface that draws. */
  readonly graphics: ReadonlySignal<string | undefined>;
  readonly status: ReadonlySignal<Status>;
  readonly #field: FieldEvaluation;
  readonly #prompt = computed(() =>
    this.picker.isActive.value ? "Drag a box around the region. Esc cancels." : this.tool.value?.prompt,
  );
  /** The finest picture in view. */
  readonly finest = computed(() => this.#field.matchingDetail.value ?? this.#field.whole.answer.value);

  constructor(field: FieldEvaluation, onError: (error: unknown) => void) {
    this.#field = field;
    this.colours = new FieldColours(this.content);
    const resting = signal<{ lens: WorldLens; region: Region }>();
    this.contours = new Contours(this.content, resting);
    const world: WorldView = new WorldView({
      look: () => this.look.value,
      relief: () => this.relief.value / 100,
      overlay: () => {
        const layers = this.layers.value;
        return (pen, lens, view) => drawMapLayers(pen, lens, view, layers);
      },
      beginDrag: (at) => {
        const lens = world.lens.value;
        return lens && (this.tool.value?.begin(lens, at) ?? this.picker.beginDrag(lens, at));
      },
      onError,
    });
    this.world = world;
    this.graphics = world.graphics;

    const still = settled(
      () => world.lens.value && world.visible.value && { region: world.visible.value, lens: world.lens.value },
      REST,
    );
    effect(() => {
      const view = still.value;
      resting.value = view;
      field.viewport.value = view && { region: view.region, pixelSize: view.lens.pixelSize };
    });
    effect(() => void world.element.classList.toggle("picking", this.#prompt.value !== undefined));
    addEventListener("keydown", ({ key }) => {
      if (key !== "Escape") return;
      this.picker.stop();
      this.tool.value = undefined;
    });

    const readout = cursorReadout(field, world);
    this.status = computed(() => {
      if (this.grid.value) return { readout: readout.value };
      const { timing, errorEstimate, unit = "" } = this.finest.value?.output ?? {};
      const error = errorEstimate === undefined ? undefined : `${format(".1~g")(errorEstimate)} ${unit}`;
      return { readout: readout.value, timing, errorEstimate: error };
    });
    const map = h("div", { class: "field-view" }, world.element, ...this.#furniture(), this.#colourBar());
    this.element = h("div", { class: "charted" }, map);
  }

  #furniture(): HTMLElement[] {
    const { world } = this;
    const caption = live(h("div", { class: "caption" }), () => {
      if (!this.content.value) return [];
      const { title, subtitle } = this.content.value;
      return [
        h("h2", {}, title),
        h("span", {}, this.contours.description.value),
        h("p", { title: subtitle }, subtitle),
      ];
    });
    const zoom = h(
      "div",
      { class: "zoom-buttons" },
      iconButton("plus", "Zoom in", () => world.zoomBy(2)),
      iconButton("minus", "Zoom out", () => world.zoomBy(0.5)),
      iconButton("home", "Show the whole world", () => world.zoomBy(0)),
    );
    const scale = scaleBar(() => {
      const [lens, radius] = [world.lens.value, this.content.value?.radius];
      return lens && radius && lens.pixelSize * RADIANS_PER_DEGREE * radius;
    }, 120);
    const prompt = live(h("p", { class: "prompt" }), () => this.#prompt.value);
    return [caption, zoom, scale, shownWhen(prompt, () => this.#prompt.value)];
  }

  #colourBar(): HTMLElement {
    const { colours } = this;
    const bar = colourBar({
      label: "Field",
      unit: () => this.content.value?.unit ?? "",
      scale: () => colours.scale.value,
      summary: () => colours.summary.value,
      setRange: (range) => colours.setRange(range),
      fit: () => colours.fit(),
    });
    return shownWhen(h("div", { class: "legend" }, bar), () => colours.scale.value);
  }
}
