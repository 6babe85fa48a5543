import { computed, effect, type ReadonlySignal, signal } from "@preact/signals-core";
import { format, type ScaleLinear, scaleLinear, select, zoom, zoomIdentity } from "d3";
import { columnX, type Grid, type Region, rowY } from "../../data/grid.ts";
import type { DataEvaluation } from "../../project/evaluation/data-evaluation.ts";
import { straddlesZero } from "../../project/summary.ts";
import { colourBar } from "../colour/colour-bar.ts";
import { COLOUR_MAPS } from "../colour/colour-maps.ts";
import { type ColourScale, colourize, createColourScale, fitRange, type Range } from "../colour/colour-scale.ts";
import { count, decimalsFor, measured } from "../format.ts";
import type { StationPlaces } from "../map/station-dots.ts";
import { canvasStyle } from "../theme.ts";
import { iconButton } from "../widgets/buttons.ts";
import { drawOnChange, freshContext, h, live, type Size, shownWhen, sizeOf } from "../widgets/dom.ts";
import { type Pixel, pointerIn } from "../widgets/drag.ts";

/** Pixels around the frame, for its labels. */
const MARGIN = { left: 84, right: 48, top: 10, bottom: 44 };
const MAX_ZOOM = 200;

interface Axes {
  readonly x: ScaleLinear<number, number>;
  readonly y: ScaleLinear<number, number>;
}

/** As large as fits, with a metre as long one way as the other. */
function fitAxes({ west, east, south, north }: Region, { width, height }: Size): Axes {
  const [across, down] = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const scale = Math.min(across / (east - west), down / (north - south));
  const left = MARGIN.left + (across - scale * (east - west)) / 2;
  const top = MARGIN.top + (down - scale * (north - south)) / 2;
  return {
    x: scaleLinear([west, east], [left, left + scale * (east - west)]),
    y: scaleLinear([south, north], [top + scale * (north - south), top]),
  };
}

function padded({ west, east, south, north }: Region, x: number, y: number): Region {
  return { west: west - x, east: east + x, south: south - y, north: north + y };
}

function drawFrame(context: CanvasRenderingContext2D, { x, y }: Axes): void {
  const [[left, right], [bottom, top]] = [x.range(), y.range()];
  const [unit, metres] = x.invert(right) - x.invert(left) > 20_000 ? ["km", 1000] : ["m", 1];
  const label = (tick: number): string => format(".3~f")(tick / metres);
  context.strokeRect(left, top, right - left, bottom - top);
  Object.assign(context, { textAlign: "center", textBaseline: "top" });
  for (const tick of x.ticks(Math.max(2, (right - left) / 110))) {
    context.fillRect(x(tick), bottom, 1, 4);
    context.fillText(label(tick), x(tick), bottom + 7);
  }
  context.fillText(`Easting, ${unit}`, (left + right) / 2, bottom + 25);
  Object.assign(context, { textAlign: "right", textBaseline: "middle" });
  const ticks = y.ticks(Math.max(2, (bottom - top) / 90));
  for (const tick of ticks) {
    context.fillRect(left - 4, y(tick), 4, 1);
    context.fillText(label(tick), left - 7, y(tick));
  }
  const labelWidth = Math.max(0, ...ticks.map((tick) => context.measureText(label(tick)).width));
  context.translate(left - labelWidth - 20, (top + bottom) / 2);
  context.rotate(-Math.PI / 2);
  Object.assign(context, { textAlign: "center" }).fillText(`Northing, ${unit}`, 0, 0);
}

/** One pixel a node; gaps are clear. */
function paint({ values, columns, rows }: Grid, scale: ColourScale): OffscreenCanvas {
  const image = colourize(values, columns, scale);
  values.forEach((value, index) => {
    if (Number.isNaN(value))
      image.data[4 * ((rows - 1 - Math.floor(index / columns)) * columns + (index % columns)) + 3] = 0;
  });
  const canvas = new OffscreenCanvas(columns, rows);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

function drawDots(context: CanvasRenderingContext2D, { x, y }: Axes, stations: StationPlaces): void {
  const side = stations.x.length > 2000 ? 1.5 : 4;
  for (let index = 0; index < stations.x.length; index++) {
    context.fillRect(x(stations.x[index]) - side / 2, y(stations.y[index]) - side / 2, side, side);
  }
}

/** A grid or stations in metres, which have no place on the globe. */
export class FlatView {
  readonly element: HTMLElement;
  readonly readout: ReadonlySignal<string | undefined>;
  readonly #data: DataEvaluation;
  readonly #canvas = h("canvas");
  readonly #sheet = h("div", { class: "world", role: "img", "aria-label": "Map in metres" }, this.#canvas);
  readonly #size = sizeOf(this.#sheet);
  readonly #transform = signal(zoomIdentity);
  readonly #pointer = signal<Pixel>();
  readonly #chosenRange = signal<Range>();
  readonly #grid = computed(() => this.#data.flatGrid.value);
  readonly #entry = computed(() => (this.#grid.value ?? this.#data.stations.value)?.input);
  /** To the outer edges of a grid's cells, or with room around stations. */
  readonly #bounds = computed(() => {
    const entry = this.#entry.value;
    if (entry?.frame !== "local") return undefined;
    if (entry.kind === "grid") return padded(entry.extent, entry.stepX / 2, entry.stepY / 2);
    const { west, east, south, north } = entry.extent;
    const room = 0.05 * Math.max(east - west, north - south) || 100;
    return padded(entry.extent, room, room);
  });
  readonly #axes = computed((): Axes | undefined => {
    if (!this.#bounds.value || !this.#size.value.width) return undefined;
    const { x, y } = fitAxes(this.#bounds.value, this.#size.value);
    return { x: this.#transform.value.rescaleX(x), y: this.#transform.value.rescaleY(y) };
  });
  readonly #scale = computed(() => {
    const summary = this.#grid.value?.output.summary;
    if (!summary) return undefined;
    const signed = straddlesZero(summary);
    return createColourScale(
      COLOUR_MAPS[signed ? "vik" : "batlow"],
      this.#chosenRange.value ?? fitRange(summary, signed),
    );
  });

  constructor(data: DataEvaluation) {
    this.#data = data;
    this.readout = computed(() => this.#describeCursor());
    const caption = live(h("div", { class: "caption" }), () => {
      const entry = this.#entry.value;
      if (!entry) return [];
      const size = entry.kind === "grid" ? `${entry.columns} × ${entry.rows} nodes` : count(entry.count, "station");
      const system = (entry.kind === "grid" && entry.crs) || "plane coordinates";
      return [h("h2", {}, entry.name), h("p", {}, `${size} · ${system}`)];
    });
    this.element = h("div", { class: "field-view" }, this.#sheet, caption, this.#zoomButtons(), this.#legend());
    this.#sheet.addEventListener("pointermove", (event) => {
      this.#pointer.value = pointerIn(this.#sheet, event);
    });
    this.#sheet.addEventListener("pointerleave", () => {
      this.#pointer.value = undefined;
    });
    this.#draw();
  }

  /** The value is that of the nearest node, which is named. */
  #describeCursor(): string | undefined {
    const [axes, pointer, shown] = [this.#axes.value, this.#pointer.value, this.#grid.value];
    if (!axes || !pointer) return undefined;
    const [easting, northing] = [axes.x.invert(pointer[0]), axes.y.invert(pointer[1])];
    const place = (x: number, y: number): string => `${format(".1~f")(x)} m E, ${format(".1~f")(y)} m N`;
    if (!shown) return place(easting, northing);
    const { grid, summary } = shown.output;
    const column = Math.round((easting - grid.west) / grid.stepX);
    const row = Math.round((northing - grid.south) / grid.stepY);
    if (column < 0 || column >= grid.columns || row < 0 || row >= grid.rows) return undefined;
    const value = grid.values[row * grid.columns + column];
    const text = measured(value, decimalsFor(summary.max - summary.min, 6), shown.input.unit);
    return `${place(columnX(grid, column), rowY(grid, row))} · ${text} · ${shown.input.name}`;
  }

  #zoomButtons(): HTMLElement {
    const sheet = select<HTMLElement, unknown>(this.#sheet);
    const zooming = zoom<HTMLElement, unknown>()
      .scaleExtent([1, MAX_ZOOM])
      .on("zoom", ({ transform }) => {
        this.#transform.value = transform;
      });
    const reset = (): void => zooming.transform(sheet, zoomIdentity);
    sheet.call(zooming);
    effect(() => {
      if (!this.#bounds.value || !this.#size.value.width) return;
      const { x, y } = fitAxes(this.#bounds.value, this.#size.value);
      const [[left, right], [bottom, top]] = [x.range(), y.range()];
      const frame: [[number, number], [number, number]] = [
        [left, top],
        [right, bottom],
      ];
      zooming.extent(frame).translateExtent(frame);
      reset();
    });
    return h(
      "div",
      { class: "zoom-buttons" },
      iconButton("plus", "Zoom in", () => zooming.scaleBy(sheet, 2)),
      iconButton("minus", "Zoom out", () => zooming.scaleBy(sheet, 0.5)),
      iconButton("home", "Show all", reset),
    );
  }

  #legend(): HTMLElement {
    const setRange = (range?: Range): void => {
      this.#chosenRange.value = range;
    };
    effect(() => this.#entry.value && setRange());
    const bar = colourBar({
      label: "Grid",
      unit: () => this.#grid.value?.input.unit ?? "",
      scale: () => this.#scale.value,
      summary: () => this.#grid.value?.output.summary,
      setRange,
      fit: () => setRange(),
    });
    return shownWhen(h("div", { class: "legend" }, bar), () => this.#scale.value);
  }

  #draw(): void {
    const painted = computed(
      () => this.#grid.value && this.#scale.value && paint(this.#grid.value.output.grid, this.#scale.value),
    );
    drawOnChange(
      () => ({
        axes: this.#axes.value,
        bounds: this.#bounds.value,
        image: painted.value,
        stations: this.#data.stations.value?.output,
        size: this.#size.value,
        style: canvasStyle.value,
      }),
      ({ axes, bounds, image, stations, size, style }) => {
        const context = freshContext(this.#canvas, size);
        if (!axes || !bounds) return;
        const { x, y } = axes;
        const [[left, right], [bottom, top]] = [x.range(), y.range()];
        Object.assign(context, { fillStyle: style.mutedText, strokeStyle: style.mutedText, font: style.font });
        context.save();
        context.rect(left, top, right - left, bottom - top);
        context.clip();
        const [west, north] = [x(bounds.west), y(bounds.north)];
        context.imageSmoothingEnabled = image !== undefined && x(bounds.east) - west < 4 * image.width;
        if (image) context.drawImage(image, west, north, x(bounds.east) - west, y(bounds.south) - north);
        else if (stations) drawDots(context, axes, stations);
        context.restore();
        drawFrame(context, axes);
      },
    );
  }
}
