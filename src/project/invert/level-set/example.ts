/** A survey over two ore bodies, which stay in the study unticked, to compare the result with. */
import type { Vector } from "../../../data/magnetism.ts";
import type { Shape } from "../../../data/shapes.ts";
import type { Example } from "../../examples.ts";
import { bodies, surveyed } from "../../study/examples.ts";
import { createLocalStudy } from "../../study/study.ts";
import { changeLevelSet } from "./choices.ts";

const DENSITY = 800;
const BOX = { west: 300, east: 1700, south: 300, north: 1200, bottom: -750, top: -50 };

function sphere(centre: Vector, radius: number): Shape {
  return { kind: "ellipsoid", centre, semiAxes: [radius, radius, radius], azimuth: 0, plunge: 0 };
}

export const splittingSphere: NonNullable<Example["prepare"]> = async (bench, task) => {
  const area = { ...createLocalStudy({ west: 0, east: 2000, south: 0, north: 1500 }), height: 1, offset: 0 };
  const known = bodies(
    { name: "West body", shape: sphere([650, 650, -380], 190), density: DENSITY },
    { name: "East body", shape: sphere([1370, 850, -330], 150), density: DENSITY },
  );
  const edit = await surveyed({
    plan: {
      name: "Two-body gravity",
      column: "bouguer_anomaly_mgal",
      columns: 24,
      rows: 18,
      scatter: 0.5,
      noise: 0.005,
    },
    truth: { ...area, bodies: known },
    start: { ...area, bodies: known.map((body) => ({ ...body, visible: false })) },
  })(bench, task);
  return (project) => changeLevelSet({ density: DENSITY, box: BOX })(edit(project));
};
