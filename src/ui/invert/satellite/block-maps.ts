/** The recovered block means and, in a closed loop, the true ones and the difference. */
import { computed, effect, type ReadonlySignal, signal } from "@preact/signals-core";
import type { GridNodes } from "../../../data/grid.ts";
import { WGS84 } from "../../../geodesy/ellipsoid.ts";
import { outerEdges } from "../../../inversion/satellite/blocks.ts";
import type { SatelliteLayout, SatellitePicture, SatelliteRequest } from "../../../project/invert/satellite/method.ts";
import { haveSameBody } from "../../../project/project.ts";
import { fitCells } from "../../../project/study/cells.ts";
import { type Position, StudyFrame } from "../../../project/study/frame.ts";
import { fitRange } from "../../colour/colour-scale.ts";
import { fixed } from "../../format.ts";
import { coastlines } from "../../map/coastlines.ts";
import { Colouring, type Spread, spreadOf } from "../../model/maps/colouring.ts";
import type { MapCamera } from "../../model/maps/map-lens.ts";
import { type MapPlace, planeMap, positionName, rangeName } from "../../model/maps/plane-map.ts";
import type { Sheet } from "../../model/maps/scene.ts";
import { chosenFor } from "../../model/maps/views.ts";
import { misfitText } from "../../model/status.ts";
import { h, shownWhen } from "../../widgets/dom.ts";
import type { MethodContext } from "../method-page.ts";

export type SatelliteContext = MethodContext<SatelliteRequest, SatelliteLayout, SatellitePicture>;

const TITLES = { true: "True", recovered: "Recovered", difference: "Difference" } as const;
type MapName = keyof typeof TITLES;
const NAMES = Object.keys(TITLES) as MapName[];

/** Nodes along a map's longer side. */
const FINE_NODES = 640;

/** Each block as many nodes, since a map blends between nodes, and a block's mean holds up to its edges. */
function withSharpEdges(blocks: GridNodes, values: Float64Array): Sheet {
  const split = Math.ceil(FINE_NODES / Math.max(blocks.columns, blocks.rows));
  const [columns, rows] = [blocks.columns * split, blocks.rows * split];
  const [stepX, stepY] = [blocks.stepX / split, blocks.stepY / split];
  const [west, south] = [blocks.west - (blocks.stepX - stepX) / 2, blocks.south - (blocks.stepY - stepY) / 2];
  const blockOf = (node: number): number =>
    Math.floor(node / columns / split) * blocks.columns + Math.floor((node % columns) / split);
  return {
    nodes: { west, south, stepX, stepY, columns, rows },
    values: new Float64Array(columns * rows).map((_, node) => values[blockOf(node)]),
  };
}

export function blockMaps({ run, readout }: SatelliteContext): HTMLElement {
  const overview = computed(() => run.shown.value?.overview ?? run.overview.value);
  const picture = computed(() => run.shown.value?.progress.picture);
  const frame = computed(() => {
    if (!overview.value) return undefined;
    const { layout, data } = overview.value;
    return new StudyFrame(fitCells(data.geometry, outerEdges(layout.blocks)), data.radius);
  });
  const place: MapPlace = {
    frame: () => frame.value,
    camera: chosenFor<MapCamera>(() => JSON.stringify(frame.value?.bounds)),
    cursor: signal<Position>(),
    coasts: () => (frame.value && haveSameBody(frame.value, { radius: WGS84.semiMajorAxis }) ? coastlines.value : []),
  };
  const values: Record<MapName, ReadonlySignal<Float64Array | undefined>> = {
    true: computed(() => overview.value?.layout.truth),
    recovered: computed(() => picture.value?.recovered),
    difference: computed(() => picture.value?.closedLoop?.difference),
  };
  const spread = (name: MapName): Spread | undefined => values[name].value && spreadOf(values[name].value);
  // One scale for all, so that a small difference looks small.
  const colouring = new Colouring({
    spread: () => spread("true") ?? spread("recovered"),
    fitKey: () => values.true.value ?? values.recovered.value,
    fit: (all) => ({ range: fitRange(all, true), isSigned: true }),
    unit: () => "mGal",
    subject: () => JSON.stringify(frame.value?.bounds),
  });

  function underPointer(): string | undefined {
    const [at, blocks] = [place.cursor.value, overview.value?.layout.blocks];
    if (!at || !blocks || !frame.value) return undefined;
    const column = Math.round((at.x - blocks.west) / blocks.stepX);
    const block = Math.round((at.y - blocks.south) / blocks.stepY) * blocks.columns + column;
    const read = NAMES.flatMap((name) => {
      const value = column >= 0 && column < blocks.columns ? values[name].value?.[block] : undefined;
      return value === undefined ? [] : `${name} ${fixed(value, 1)}`;
    });
    return positionName(frame.value, at) + (read.length > 0 ? ` · ${read.join(", ")} mGal` : "");
  }
  effect(() => {
    readout.value = underPointer();
  });

  const maps = NAMES.map((name) => {
    const error = (): number | undefined => (name === "difference" ? picture.value?.closedLoop?.error : undefined);
    const map = planeMap({
      ...place,
      label: TITLES[name],
      title: () => (error() === undefined ? TITLES[name] : `${TITLES[name]}, ${misfitText(error() ?? 0)} mGal RMS`),
      note: () => (name === "difference" ? undefined : rangeName(spread(name))),
      picture(): { sheet: Sheet } | undefined {
        const blocks = overview.value && frame.value?.nodesInMetres(overview.value.layout.blocks);
        return blocks && values[name].value && { sheet: withSharpEdges(blocks, values[name].value) };
      },
      colouring,
      spread: () => spread(name),
    });
    return shownWhen(map, () => name === "recovered" || values.true.value);
  });
  return h("div", { class: "block-means", "data-layout": "three" }, ...maps);
}
