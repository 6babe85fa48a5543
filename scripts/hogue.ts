import { randomLcg, randomNormal } from "d3-random";
import { asPoints, type LevelGrid } from "../src/data/stations.ts";
import type { VoxelMesh } from "../src/data/voxels.ts";
import type { Engine } from "../src/engine/engine.ts";
import { forwardSources } from "../src/forward/forward-sources.ts";
import type { VoxelProblem } from "../src/inversion/voxels/problem.ts";

export const HOGUE_AMBIENT = { intensity: 50_000, inclination: 60, declination: 10 };

/** The bodies' value in g/cm³ or SI, and the share of the largest anomaly that every datum has as noise. */
const SURVEYS = {
  gravity: { field: "g_z", property: "density", value: 1, toSi: 1000, floor: 0.0138 },
  magnetic: { field: "total_field", property: "susceptibility", value: 0.06, toSi: 1, floor: 0.0081 },
};
const RELATIVE_NOISE = 0.02;

/** West, east, south, north, bottom and top, m. */
const BOXES = [
  [400, 800, 400, 720, -200, -50],
  [320, 720, 1200, 1520, -300, -100],
];

export interface HogueSurvey {
  readonly problem: VoxelProblem;
  readonly bounds: readonly [number, number];
  readonly truth: Float64Array;
  readonly clean: Float64Array;
}

const edges = (first: number, count: number, length: number): Float64Array =>
  new Float64Array(count + 1).map((_, i) => (first + i) * length);

/**
 * Hogue's (2020) family of test problems: size·(25, 15, 2) cells over 2000 × 1200 × 400 m, with a station on each column.
 *
 * @param padding - further cells to the west, east, south and north
 */
export function hogueModel(
  size: number,
  [west, east, south, north]: readonly number[] = [0, 0, 0, 0],
): { mesh: VoxelMesh; stations: LevelGrid } {
  const [columns, rows, levels, step] = [25 * size, 15 * size, 2 * size, 80 / size];
  return {
    mesh: {
      x: edges(-west, west + columns + east, step),
      y: edges(-south, south + rows + north, step),
      z: edges(-levels, levels, 400 / levels),
    },
    stations: { west: step / 2, south: step / 2, stepX: step, stepY: step, columns, rows, height: 0 },
  };
}

/** Two boxes in his volume, whose long side runs north here, seen with his seeded noise of 24 dB. */
export async function hogueSurvey(
  engine: Engine,
  kind: keyof typeof SURVEYS,
  [rows, columns, levels]: readonly number[],
  seed = 1,
): Promise<HogueSurvey> {
  const { field, property, value, toSi, floor } = SURVEYS[kind];
  const [stepX, stepY, stepZ] = [1200 / columns, 2000 / rows, 400 / levels];
  const mesh = { x: edges(0, columns, stepX), y: edges(0, rows, stepY), z: edges(-levels, levels, stepZ) };
  const grid = { west: stepX / 2, south: stepY / 2, stepX, stepY, columns, rows, height: 0 };
  const truth = new Float64Array(columns * rows * levels).map((_, cell) => {
    const [column, row, level] = [
      cell % columns,
      Math.floor(cell / columns) % rows,
      Math.floor(cell / (columns * rows)),
    ];
    const centre = [mesh.x[column] + stepX / 2, mesh.y[row] + stepY / 2, mesh.z[level] + stepZ / 2];
    return BOXES.some((box) => centre.every((at, axis) => at > box[2 * axis] && at < box[2 * axis + 1])) ? value : 0;
  });
  const source = { kind: "voxels", mesh, [property]: truth.map((own) => toSi * own) } as const;
  const { fields } = await forwardSources(engine.exact, [source], grid, { fields: [field], ambient: HOGUE_AMBIENT });
  const clean = Float64Array.from(fields[0].values);
  const peak = clean.reduce((most, own) => Math.max(most, Math.abs(own)), 0);
  const errors = clean.map((own) => RELATIVE_NOISE * Math.abs(own) + floor * peak);
  const normal = randomNormal.source(randomLcg((seed * Math.SQRT2) % 1))();
  const values = clean.map((own, i) => own + errors[i] * normal());
  const stations = asPoints(grid);
  const problem = { stations, values, errors, field, ambient: HOGUE_AMBIENT, mesh, densityUnit: "g/cm³" } as const;
  return { problem, bounds: [0, value], truth, clean };
}
