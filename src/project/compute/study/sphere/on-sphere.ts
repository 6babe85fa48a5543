/** From a study's plane to its sphere. */
import type { ForwardSource } from "../../../../data/sources.ts";
import type { Tesseroids } from "../../../../data/spherical-sources.ts";
import { isLevelGrid, type Stations } from "../../../../data/stations.ts";
import { RADIANS_PER_DEGREE } from "../../../../geodesy/units.ts";
import { clamp } from "../../../geography.ts";
import type { StudyFrame } from "../../../study/frame.ts";
import { continuedArc } from "../../../study/sphere.ts";
import { asPrisms, blocksOf } from "../as-prisms.ts";
import type { Margin, Margins } from "../surroundings.ts";

/** Of a cell, by which rounding may leave the room beside a region short. */
const SLACK = 1e-6;

export function isOnCells(stations: Stations, { cells }: StudyFrame): boolean {
  if (!isLevelGrid(stations) || stations.columns !== cells.columns || stations.rows !== cells.rows) return false;
  const near = (key: "west" | "south" | "stepX" | "stepY"): boolean =>
    Math.abs(stations[key] - cells[key]) <= 1e-9 * cells.stepX;
  return near("west") && near("south") && near("stepX") && near("stepY");
}

export function stationsOnSphere(stations: Stations, frame: StudyFrame): Stations {
  if (isLevelGrid(stations)) {
    const nodes = isOnCells(stations, frame) ? frame.cellsOnSphere : frame.nodesOnSphere(stations);
    return { ...nodes, height: stations.height };
  }
  const places = Array.from(stations.x, (easting, i) => frame.toSphere(easting, stations.y[i]));
  return { x: Float64Array.from(places, ({ x }) => x), y: Float64Array.from(places, ({ y }) => y), z: stations.z };
}

/** How many cells the edges carry on for, on each side. They stop at a pole, and where they would meet. */
export function marginOnSphere(frame: StudyFrame, continueEdges: boolean): Margins {
  const { south, stepX, stepY, columns, rows } = frame.cellsOnSphere;
  const arc = continueEdges ? continuedArc(frame) : 0;
  const cells = (wanted: number, room: number): Margin => {
    const free = Math.max(0, Math.floor(room + SLACK));
    const reach = Math.min(free, Math.round(wanted));
    return { reach, fade: Math.min(Math.floor(reach / 2), free - reach) };
  };
  const parallel = Math.cos((south + ((rows - 1) * stepY) / 2) * RADIANS_PER_DEGREE);
  const sideways = cells(arc / parallel / stepX, (360 / stepX - columns) / 2);
  return {
    ...{ west: sideways, east: sideways },
    south: cells(arc / stepY, (south + 90) / stepY - 0.5),
    north: cells(arc / stepY, (90 - south) / stepY - rows + 0.5),
  };
}

/** Each block keeps its place on the map and its heights, so that a mesh follows the surface and stays closed. */
export function asTesseroids(source: ForwardSource, frame: StudyFrame): Tesseroids {
  const isTable = source.kind === "prisms" && !source.compactionDepth;
  const { bounds: metres, density, depthTerms } = isTable ? source : asPrisms([...blocksOf(source)], false);
  const bounds = metres.slice();
  // Rounding would leave an edge beside its meridian, and a whole turn too wide.
  const tidy = (degrees: number): number => Math.round(degrees * 1e11) / 1e11;
  for (let at = 0; at < bounds.length; at += 6) {
    for (const side of [0, 1]) {
      const { x, y } = frame.toSphere(metres[at + side], metres[at + 2 + side]);
      bounds[at + side] = tidy(x);
      bounds[at + 2 + side] = clamp(tidy(y), -90, 90);
    }
  }
  return { kind: "tesseroids", bounds, density: density ?? new Float64Array(bounds.length / 6), depthTerms };
}
