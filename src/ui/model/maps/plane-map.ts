/** A map of any values in a plane, which needs no study. */
import { computed, effect, type ReadonlySignal, type Signal } from "@preact/signals-core";
import type { Position, StudyFrame } from "../../../project/study/frame.ts";
import { svg } from "../../figure/svg.ts";
import { decimalsFor, fixed, placeName } from "../../format.ts";
import type { Coastlines } from "../../map/coastlines.ts";
import { drawOnChange, freshContext, h, live, type Size, sizeOf } from "../../widgets/dom.ts";
import type { Drag, Pixel } from "../../widgets/drag.ts";
import type { Colouring, Spread } from "./colouring.ts";
import { redraw } from "./handle-marks.ts";
import { screenInk } from "./ink.ts";
import { type MapCamera, MapLens } from "./map-lens.ts";
import { AXIS_ROOM, haloed, mapAxes, mapCoasts, mapScaleBar } from "./map-lines.ts";
import { type MapPicture, paintMap } from "./map-picture.ts";
import { type Navigation, panAndZoom, zoomButtons } from "./navigation.ts";
import type { Plane } from "./scene.ts";
import { planeOf } from "./study-scene.ts";

/** What a map shows, and the words around it. Its functions read signals. */
export interface MapContent {
  /** For assistive technology. */
  readonly label: string;
  readonly title: () => string;
  readonly note?: () => string | undefined;
  /** Buttons at the end of the caption. */
  readonly controls?: readonly HTMLElement[];
  /** In the plane's metres. */
  readonly picture: () => Omit<MapPicture, "scale"> | undefined;
  readonly colouring: Colouring;
  /** Of the values in the colour bar's histogram. Absent: the colouring's. */
  readonly spread?: () => Spread | undefined;
  readonly onDrawn?: () => void;
}

/** Maps that share these move together. */
export interface MapPlace {
  readonly frame: () => StudyFrame | undefined;
  readonly camera: Signal<MapCamera | undefined>;
  /** Under the pointer. */
  readonly cursor: Signal<Position | undefined>;
  readonly coasts?: () => Coastlines;
}

export interface PlaneMapSource extends MapContent, MapPlace {
  /** Reads signals, and gives what draws over the picture. */
  readonly marks?: () => (lens: MapLens) => readonly (SVGElement | undefined | false)[];
  /** May take a press. Any other moves the view. */
  readonly begin?: (lens: MapLens, at: Pixel, event: PointerEvent) => Drag | undefined;
}

export interface MapSheet {
  readonly element: HTMLElement;
  readonly lens: ReadonlySignal<MapLens | undefined>;
  /** Over the picture: one for marks, and one for the pointer. */
  readonly layers: readonly [marks: SVGElement, pointer: SVGElement];
  readonly moves: Pick<Navigation<MapLens>, "view" | "pan" | "zoom">;
}

/** The picture with its axes, coasts and scale bar. */
export function mapSheet(
  source: MapContent,
  { frame, camera, coasts }: MapPlace,
  room: ReadonlySignal<Size>,
): MapSheet {
  const [canvas, axes, base] = [h("canvas"), svg("svg", { class: "axes" }), svg("g")];
  const layers = [svg("g"), svg("g", { class: "pointer" })] as const;
  const access = { role: "application", tabindex: 0, "aria-label": `${source.label} map` };
  const element = h("div", { class: "sheet", ...access }, canvas, axes, svg("svg", {}, base, ...layers));
  const shownFrame = computed(frame);
  const plane = computed((): Plane | undefined => shownFrame.value && planeOf(shownFrame.value));
  const lens = computed(() => {
    const inner = { width: room.value.width - AXIS_ROOM, height: room.value.height - AXIS_ROOM };
    return plane.value && inner.width > 0 && inner.height > 0
      ? new MapLens(plane.value.region, inner, camera.value)
      : undefined;
  });
  effect(() => {
    const { width = 0, height = 0 } = lens.value?.size ?? {};
    Object.assign(element.style, { width: `${width}px`, height: `${height}px` });
  });
  drawOnChange(
    () => lens.value && { view: lens.value, picture: source.picture(), scale: source.colouring.scale.value },
    ({ view, picture, scale }) => {
      const context = freshContext(canvas, view.size);
      if (picture && scale) paintMap(context, view, { ...picture, scale });
      source.onDrawn?.();
    },
  );
  drawOnChange(
    () =>
      lens.value && plane.value && { view: lens.value, plane: plane.value, lines: coasts?.(), ink: screenInk.value },
    ({ view, plane, lines, ink }) => {
      redraw(axes, [mapAxes(plane, view, ink)]);
      redraw(base, [lines && mapCoasts(plane, view, lines), mapScaleBar(view)]);
    },
  );
  const moves: MapSheet["moves"] = {
    view: () => lens.value,
    pan(view, by): void {
      if (view.camera.zoom > 1) camera.value = view.dragged(by);
    },
    zoom(view, factor, about): void {
      camera.value = view.zoomed(factor, about && view.fromPixel(about));
    },
  };
  return { element, lens, layers, moves };
}

export function followPointer({ lens }: MapSheet, pointer: ReadonlySignal<Pixel | undefined>, place: MapPlace): void {
  pointer.subscribe((pixel) => {
    const point = pixel && lens.value?.fromPixel(pixel);
    place.cursor.value = point && place.frame()?.fromMetres(...point);
  });
}

export function pointerRing([x, y]: Pixel, radius = 3): SVGElement {
  const half = `a${radius} ${radius} 0 1 0 `;
  return haloed(`M${x} ${y}m${radius} 0${half}${-2 * radius} 0${half}${2 * radius} 0`, 1);
}

/** A caption, the sheets that `fill` makes for the room, and a colour bar. */
export function mapFigure(source: MapContent, fill: (room: ReadonlySignal<Size>) => HTMLElement[]): HTMLElement {
  const room = h("div", { class: "room" });
  room.append(...fill(sizeOf(room)));
  const caption = [live(h("h2"), source.title), live(h("span"), () => source.note?.()), ...(source.controls ?? [])];
  const bar = source.colouring.bar(source.label, source.spread);
  return h("figure", { class: "region-map" }, h("figcaption", {}, ...caption), room, bar);
}

/** Values over a region in metres or degrees, with stations and a colour bar. It belongs inside `.study-view`. */
export function planeMap(source: PlaneMapSource): HTMLElement {
  return mapFigure(source, (room) => {
    const sheet = mapSheet(source, source, room);
    const { element, lens, layers, moves } = sheet;
    drawOnChange(
      () => lens.value && { view: lens.value, marks: source.marks?.() },
      ({ view, marks }) => redraw(layers[0], marks?.(view) ?? []),
    );
    drawOnChange(
      () =>
        lens.value && { view: lens.value, at: source.cursor.value && source.frame()?.toMetres(source.cursor.value) },
      ({ view, at }) => redraw(layers[1], [at && pointerRing(view.toPixel(at))]),
    );
    followPointer(sheet, panAndZoom(element, { ...moves, begin: (...press) => source.begin?.(...press) }), source);
    return [element];
  });
}

export function mapZoom({ frame, camera }: Pick<MapPlace, "frame" | "camera">): HTMLElement {
  const zoom = (factor: number): void => {
    const region = frame()?.bounds;
    if (!region) return;
    const room = { width: region.east - region.west, height: region.north - region.south };
    camera.value = new MapLens(region, room, camera.value).zoomed(factor, camera.value?.centre);
  };
  const reset = (): void => {
    camera.value = undefined;
  };
  return zoomButtons("the maps", zoom, reset, () => (camera.value?.zoom ?? 1) > 1);
}

/** In metres, in degrees or in both, for a read-out. */
export function positionName(frame: StudyFrame, place: Position): string {
  const [isLocal, degrees] = [frame.geometry.frame === "local", frame.toDegrees(place)];
  const parts = [
    isLocal && `${fixed(place.x, 0)} E ${fixed(place.y, 0)} N`,
    degrees && placeName(degrees, isLocal ? 3 : 2),
  ];
  return parts.filter(Boolean).join(" · ");
}

/** For a caption. A field that is constant but for rounding shows as one number. */
export function rangeName(spread: Spread | undefined): string | undefined {
  if (!spread) return undefined;
  const { min, max } = spread;
  const decimals = decimalsFor(Math.max(max - min, 1e-4 * Math.abs(max)), 3);
  return [...new Set([min, max].map((value) => fixed(value, decimals)))].join(" to ");
}
