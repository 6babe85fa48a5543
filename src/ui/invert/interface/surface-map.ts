/** The surface's heights on a map, with its control points. */
import { computed, effect, signal } from "@preact/signals-core";
import { leastIndex } from "d3";
import { WGS84 } from "../../../geodesy/ellipsoid.ts";
import { haveSameBody } from "../../../project/project.ts";
import { nearRegion } from "../../../project/study/cells.ts";
import { contains, type Position } from "../../../project/study/frame.ts";
import { fitRange } from "../../colour/colour-scale.ts";
import { svg } from "../../figure/svg.ts";
import { decimalsFor, fixed, measured } from "../../format.ts";
import { coastlines } from "../../map/coastlines.ts";
import { tidy } from "../../model/bindings.ts";
import { Colouring, spreadOf } from "../../model/maps/colouring.ts";
import type { MapCamera, MapLens } from "../../model/maps/map-lens.ts";
import { mapZoom, planeMap, positionName, rangeName } from "../../model/maps/plane-map.ts";
import { chosenFor } from "../../model/maps/views.ts";
import { button, pressedWhen } from "../../widgets/buttons.ts";
import type { Drag, Pixel } from "../../widgets/drag.ts";
import { focusHeight } from "./control-panel.ts";
import type { Controls } from "./controls.ts";

/** Pixels within which a press takes hold of a point. */
const REACH = 8;
/** More points than this are drawn without their numbers. */
const MOST_LABELS = 30;

function pixelsOf({ points, context }: Controls): (lens: MapLens) => Pixel[] {
  const frame = context.editor.frame.value;
  const places = frame ? points.value.map((point) => frame.toMetres(nearRegion(frame.geometry, point))) : [];
  return (lens) => places.map((place) => lens.toPixel(place));
}

function pointMarks(controls: Controls): (lens: MapLens) => SVGElement[] {
  const [pixels, selected] = [pixelsOf(controls), controls.selected.value];
  return (lens) =>
    pixels(lens).map(([x, y], index, all) => {
      const isFew = all.length <= MOST_LABELS;
      const dot = svg("circle", { cx: x, cy: y, r: isFew ? 4 : 2.5 });
      const label = isFew ? [svg("text", { x: x + 7, y: y - 5 }, String(index + 1))] : [];
      return svg("g", { class: `control-point${index === selected ? " selected" : ""}` }, dot, ...label);
    });
}

/** A press on a point selects and drags it. Elsewhere it adds one, while points are being placed. */
function beginPress(controls: Controls, lens: MapLens, [x, y]: Pixel): Drag | undefined {
  const frame = controls.context.editor.frame.value;
  if (!frame) return undefined;
  const placeAt = (pixel: Pixel): Position | undefined => {
    const place = frame.fromMetres(...lens.fromPixel(pixel));
    const decimals = frame.geometry.frame === "geographic" ? 4 : 1;
    return contains(frame.geometry.region, place)
      ? { x: tidy(place.x, decimals), y: tidy(place.y, decimals) }
      : undefined;
  };
  const gaps = pixelsOf(controls)(lens).map((pixel) => Math.hypot(pixel[0] - x, pixel[1] - y));
  const nearest = leastIndex(gaps) ?? -1;
  if (gaps[nearest] <= REACH) {
    controls.selected.value = nearest;
    const drag: Drag = {
      move(pixel): void {
        const place = placeAt(pixel);
        if (place && Math.hypot(pixel[0] - x, pixel[1] - y) > REACH / 2) controls.change(nearest, place, drag);
      },
    };
    return drag;
  }
  const place = controls.isPlacing.value && placeAt([x, y]);
  if (!place) return undefined;
  controls.add(place);
  return { move(): void {}, end: () => focusHeight(controls) };
}

export function surfaceMap(controls: Controls): HTMLElement {
  const { fit, heights, fitted, isPlacing } = controls;
  const { editor, readout } = controls.context;
  const spread = computed(() => heights.value && spreadOf(heights.value));
  const name = (): string => {
    const layer = editor.study.value?.layers.find(({ id }) => id === fit.value?.layer);
    return layer ? `${layer.name}: height of the ${fit.value?.side}` : "Surface";
  };
  const place = {
    frame: () => editor.frame.value,
    camera: chosenFor<MapCamera>(() => JSON.stringify(editor.frame.value?.bounds)),
    cursor: signal<Position>(),
  };
  effect(() => {
    const [at, frame] = [place.cursor.value, editor.frame.value];
    const decimals = Math.min(2, decimalsFor(spread.value ? spread.value.max - spread.value.min || 1e3 : 1e3, 3));
    readout.value =
      at && frame && `${positionName(frame, at)} · height ${measured(controls.heightAt(at), decimals, "m")}`;
  });
  const togglePlacing = (): void => {
    isPlacing.value = !isPlacing.value;
  };
  const map = planeMap({
    ...place,
    coasts: () =>
      editor.frame.value && haveSameBody(editor.frame.value, { radius: WGS84.semiMajorAxis }) ? coastlines.value : [],
    label: "Surface",
    title: name,
    note: () =>
      spread.value &&
      `${spread.value.min < spread.value.max ? rangeName(spread.value) : fixed(spread.value.min, 0)} m${fitted.value ? "" : ", before the fit"}`,
    controls: [pressedWhen(button("Place points", togglePlacing), () => isPlacing.value), mapZoom(place)],
    picture: () =>
      editor.frame.value && heights.value && { sheet: { nodes: editor.frame.value.cells, values: heights.value } },
    colouring: new Colouring({
      spread: () => spread.value,
      fitKey: () => spread.value,
      unit: () => "m",
      subject: name,
      fit: (values) => ({ range: fitRange(values, false), isSigned: false }),
    }),
    marks: () => pointMarks(controls),
    begin: (lens, at) => beginPress(controls, lens, at),
  });
  effect(() => void map.classList.toggle("placing", isPlacing.value));
  return map;
}
