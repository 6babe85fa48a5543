import { computed, effect, type ReadonlySignal, signal } from "@preact/signals-core";
import { format } from "d3";
import type { Region } from "../../data/grid.ts";
import { isEarth } from "../../geodesy/ellipsoid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { FieldEvaluation } from "../../project/evaluation/field-evaluation.ts";
import { longitudeNear, type Place } from "../../project/geography.ts";
import type { Status } from "../app.ts";
import { colourBar } from "../colour/colour-bar.ts";
import { angle } from "../format.ts";
import { coastlines, drawCoastlines } from "../map/coastlines.ts";
import { drawGraticule } from "../map/graticule.ts";
import { scaleBar } from "../map/scale-bar.ts";
import { outline, strokeWithHalo, traceLine } from "../map/trace.ts";
import { type Overlay, WorldView } from "../map/world-view.ts";
import { iconButton } from "../widgets/buttons.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { settled } from "../widgets/settled.ts";
import { describeRequest, functionalNamed } from "./describe.ts";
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
  readonly showsCoastlines = signal(true);
  readonly showsGraticule = signal(true);
  readonly markedRegion = signal<Region>();
  readonly markedPlace = signal<Place>();
  /** The graphics interface that draws. */
  readonly graphics: ReadonlySignal<string | undefined>;
  readonly status: ReadonlySignal<Status>;
  readonly #field: FieldEvaluation;
  /** The finest picture in view. */
  readonly finest = computed(() => this.#field.matchingDetail.value ?? this.#field.whole.answer.value);

  constructor(field: FieldEvaluation, onError: (error: unknown) => void) {
    this.#field = field;
    this.colours = new FieldColours(field);
    const look = computed(() => {
      const [whole, scale] = [field.whole.answer.value?.output.image, this.colours.scale.value];
      return (
        whole &&
        scale && { whole, detail: field.matchingDetail.value?.output.image, scale, shading: this.shading.value / 100 }
      );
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
      field.viewport.value = resting.value;
    });
    effect(() => void world.element.classList.toggle("picking", this.picker.isActive.value));
    addEventListener("keydown", ({ key }) => key === "Escape" && this.picker.stop());

    const readout = cursorReadout(field, world);
    this.status = computed(() => {
      const { timing, errorEstimate, unit = "" } = this.finest.value?.output ?? {};
      const error = errorEstimate === undefined ? undefined : `${format(".1~g")(errorEstimate)} ${unit}`;
      return { readout: readout.value, timing, errorEstimate: error };
    });
    this.element = h("div", { class: "field-view" }, world.element, ...this.#furniture(), this.#colourBar());
  }

  #overlay(): Overlay {
    const model = this.#field.whole.answer.value?.input.request.model;
    const coasts = this.showsCoastlines.value && model && isEarth(model) ? coastlines.value : [];
    const showsGraticule = this.showsGraticule.value;
    const [region, place] = [this.picker.draft.value ?? this.markedRegion.value, this.markedPlace.value];
    return (context, lens, view) => {
      drawCoastlines(context, lens, view, coasts);
      if (showsGraticule) drawGraticule(context, lens, view, 110);
      context.beginPath();
      if (region) traceLine(context, lens, outline(region));
      const [x, y, depth] = place ? lens.project(longitudeNear(place.lon, lens.centre.lon), place.lat) : [0, 0, -1];
      if (depth >= 0) {
        context.moveTo(x + 5, y);
        context.arc(x, y, 5, 0, 2 * Math.PI);
      }
      strokeWithHalo(context, 1.5);
    };
  }

  #furniture(): HTMLElement[] {
    const { world } = this;
    const caption = live(h("div", { class: "caption" }), () => {
      if (!this.finest.value) return [];
      const { input, output } = this.finest.value;
      const title = functionalNamed(input.request.settings.functional)?.label;
      return [
        h("h2", {}, title),
        h("p", {}, `${describeRequest(input.request)} · ${angle(output.image.nodes.stepY)} grid`),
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
      const [lens, model] = [world.lens.value, this.finest.value?.input.request.model];
      return lens && model && lens.pixelSize * RADIANS_PER_DEGREE * model.radius;
    }, 120);
    const prompt = h("p", { class: "prompt" }, "Drag a box around the region. Esc cancels.");
    return [caption, zoom, scale, shownWhen(prompt, () => this.picker.isActive.value)];
  }

  #colourBar(): HTMLElement {
    const { colours } = this;
    const bar = colourBar({
      label: "Field",
      unit: () => this.finest.value?.output.unit ?? "",
      scale: () => colours.scale.value,
      summary: () => colours.summary.value,
      setRange: (range) => colours.setRange(range),
      fit: () => colours.fit(),
    });
    return shownWhen(h("div", { class: "legend" }, bar), () => colours.scale.value);
  }
}
