/** From values at stations to values on the nodes of a map. */
import type { GridNodes } from "../../../data/grid.ts";
import { type Points, pickStations } from "../../../data/stations.ts";
import type { Survey } from "../../../survey/survey.ts";
import { clamp } from "../../geography.ts";
import type { StudyFrame } from "../../study/frame.ts";
import { Memory } from "./memory.ts";

/** Nodes along the region's longer side. Scattered stations get enough to hide the nodes, however few they are. */
const SIDE = { fewest: 160, most: 400, ofGrid: 1024 };

export interface Mapper {
  /** As positions. */
  readonly nodes: GridNodes;
  toMap(values: Float64Array): Float64Array;
}

export function nodesAsPositions(nodes: GridNodes, frame: StudyFrame): GridNodes {
  const { x: west, y: south } = frame.fromMetres(nodes.west, nodes.south);
  const [stepX, stepY] = [
    nodes.stepX * (frame.nodes.stepX / frame.cells.stepX),
    nodes.stepY * (frame.nodes.stepY / frame.cells.stepY),
  ];
  return { ...nodes, west, south, stepX, stepY };
}

/** A large grid shows every n-th node. */
function gridMapper(grid: GridNodes, frame: StudyFrame): Mapper {
  const stride = Math.ceil(Math.max(grid.columns, grid.rows) / SIDE.ofGrid);
  const [columns, rows] = [Math.ceil(grid.columns / stride), Math.ceil(grid.rows / stride)];
  const thinned = { ...grid, columns, rows, stepX: stride * grid.stepX, stepY: stride * grid.stepY };
  const toMap = (values: Float64Array): Float64Array =>
    stride === 1
      ? values
      : new Float64Array(columns * rows).map(
          (_, node) => values[stride * (Math.floor(node / columns) * grid.columns + (node % columns))],
        );
  return { nodes: nodesAsPositions(thinned, frame), toMap };
}

/** @param nodes - as positions; absent: nodes that fill the region and resolve the stations */
export async function scatteredMapper(
  stations: Points,
  nodes: GridNodes | undefined,
  frame: StudyFrame,
): Promise<Mapper> {
  const { planGridding, suggestGrid } = await import("../../../survey/gridding.ts");
  const suggested = suggestGrid(stations);
  const { west, east, south, north } = frame.bounds;
  const longer = Math.max(east - west, north - south);
  const step = clamp(suggested.nodes.stepX, longer / SIDE.most, longer / SIDE.fewest);
  const [columns, rows] = [east - west, north - south].map((span) => Math.max(2, Math.round(span / step)));
  const [stepX, stepY] = [(east - west) / columns, (north - south) / rows];
  const onMap =
    nodes ?? nodesAsPositions({ west: west + stepX / 2, south: south + stepY / 2, stepX, stepY, columns, rows }, frame);
  return {
    nodes: onMap,
    toMap: planGridding(stations, frame.nodesInMetres(onMap), Math.max(suggested.maxDistance, 2 * step), true),
  };
}

const mappers = new Memory<Mapper>(1);

/** Stations without a value are passed over, so that they leave no holes among the others. */
export function mapperOf({ stations, nodes, values }: Survey, frame: StudyFrame): Promise<Mapper> {
  if (nodes) return Promise.resolve(gridMapper(nodes, frame));
  const present = Int32Array.from(values.keys()).filter((station) => !Number.isNaN(values[station]));
  return mappers.recall(stations, [frame.bounds, present], async () => {
    if (present.length === 0 || present.length === values.length) return scatteredMapper(stations, undefined, frame);
    const mapper = await scatteredMapper(pickStations(stations, present), undefined, frame);
    return { ...mapper, toMap: (all) => mapper.toMap(Float64Array.from(present, (station) => all[station])) };
  });
}
