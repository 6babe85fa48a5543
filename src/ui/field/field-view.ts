import { computed, effect, type ReadonlySignal, signal } from "@preact/signals-core";
import { format } from "d3";
import type { Region } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { FieldEvaluation } from "../../project/evaluation/field-evaluation.ts";
import { longitudeNear, type Place } from "../../project/geography.ts";
import type { Status } from "../app.ts";
import { colourBar } from "../colour/colour-bar.ts";
import { coastlines, drawCoastlines } from "../map/coastlines.ts";
import { drawGraticule } from "../map/graticule.ts";
import { gridReadout, type MapContent, modelContent } from "../map/map-content.ts";
import { scaleBar } from "../map/scale-bar.ts";
import { drawStations, type StationPlaces } from "../map/station-dots.ts";
import { outline, strokeWithHalo, traceLine } from "../map/trace.ts";
import { type Overlay, WorldView } from "../map/world-view.ts";
import { iconButton } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { settled } from "../widgets/settled.ts";
import { FieldColours } from "./field-colours.ts";
import { cursorReadout } from "./readout.ts";
import { RegionPicker } from "./region-picker.ts";

/** Milliseconds of stillness after which the view is refined. */
const REST = 150;

/** The active model's field on a globe or map, with its caption, scale and colour bar. */
export class FieldView {
  readonly element: HTMLElement;
  readonly world: WorldView;
  readonly colours: FieldColours;
  readonly picker = new RegionPicker();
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
  /** While set, this is shown in place of the model's field. `world.frame` brings a region into view. */
  readonly grid = signal<MapContent>();
  /** Drawn as dots. */
  readonly stations = signal<StationPlaces>();
  readonly content = computed(() => this.grid.value ?? modelContent(this.#field));
  /** The graphics interface that draws. */
  readonly graphics: ReadonlySignal<string | undefined>;
  readonly status: ReadonlySignal<Status>;
  readonly #field: FieldEvaluation;
  /** The finest picture in view. */
  readonly finest = computed(() => this.#field.matchingDetail.value ?? this.#field.whole.answer.value);

  constructor(field: FieldEvaluation, onError: (error: unknown) => void) {
    this.#field = field;
    this.colours = new FieldColours(this.content);
    const look = computed(() => {
      const [content, scale] = [this.content.value, this.colours.scale.value];
      const light = { shading: this.shading.value / 100, sunAzimuth: this.sunAzimuth.value };
      return content && scale && { whole: content.whole, detail: content.detail, scale, ...light };
    });
    const world: WorldView = new WorldView({
      look: () => look.value,
      relief: () => this.relief.value / 100,
      overlay: () => this.#overlay(),
      beginDrag: (at) => world.lens.value && this.picker.beginDrag(world.lens.value, at),
      onError,
    });
    this.world = world;
    this.graphics = world.graphics;

    const resting = settled(
      () =>
        world.lens.value &&
        world.visible.value && { region: world.visible.value, pixelSize: world.lens.value.pixelSize },
      REST,
    );
    effect(() => {
      field.viewport.value = this.grid.value ? undefined : resting.value;
    });
    effect(() => void world.element.classList.toggle("picking", this.picker.isActive.value));
    addEventListener("keydown", ({ key }) => key === "Escape" && this.picker.stop());

    const readout = cursorReadout(field, world);
    this.status = computed(() => {
      if (this.grid.value) return { readout: gridReadout(this.grid.value, world) };
      const { timing, errorEstimate, unit = "" } = this.finest.value?.output ?? {};
      const error = errorEstimate === undefined ? undefined : `${format(".1~g")(errorEstimate)} ${unit}`;
      return { readout: readout.value, timing, errorEstimate: error };
    });
    this.element = h("div", { class: "field-view" }, world.element, ...this.#furniture(), this.#colourBar());
  }

  #overlay(): Overlay {
    const coasts = this.showsCoastlines.value && this.content.value?.isEarth ? coastlines.value : [];
    const stations = this.stations.value;
    const showsGraticule = this.showsGraticule.value;
    const [region, place] = [this.picker.draft.value ?? this.markedRegion.value, this.markedPlace.value];
    return (pen, lens, view) => {
      drawCoastlines(pen, lens, view, coasts);
      if (showsGraticule) drawGraticule(pen, lens, view, 110);
      if (stations) drawStations(pen, lens, stations);
      pen.beginPath();
      if (region) traceLine(pen, lens, outline(region));
      const [x, y, depth] = place ? lens.project(longitudeNear(place.lon, lens.centre.lon), place.lat) : [0, 0, -1];
      if (depth >= 0) {
        pen.moveTo(x + 5, y);
        pen.arc(x, y, 5, 0, 2 * Math.PI);
      }
      strokeWithHalo(pen, 1.5);
    };
  }

  #furniture(): HTMLElement[] {
    const { world } = this;
    const caption = live(h("div", { class: "caption" }), () => {
      const content = this.content.value;
      return content ? [h("h2", {}, content.title), h("p", {}, content.subtitle)] : [];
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
    const prompt = h("p", { class: "prompt" }, "Drag a box around the region. Esc cancels.");
    return [caption, zoom, scale, shownWhen(prompt, () => this.picker.isActive.value)];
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
