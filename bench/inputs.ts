/** The inputs that Plumbline and its peers share. */
import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { kaulaModel, writeKaulaFile } from "../scripts/kaula.ts";
import { spotIndices } from "../src/engine/spot-check.ts";
import type { LayerStack, LevelGrid, Points } from "../src/index.ts";

export const FOLDER = "node_modules/.cache/plumbline/bench";
export const DEGREE = 2190;
export const RADIUS = kaulaModel(0).radius;

/** Lower degrees would swamp the comparison of results. */
export const MIN_DEGREE = 3;

function madeOnce(name: string, write: (path: string) => void): string {
  const path = `${FOLDER}/${name}`;
  if (!existsSync(path)) {
    mkdirSync(FOLDER, { recursive: true });
    write(`${path}.part`);
    renameSync(`${path}.part`, path);
  }
  return path;
}

export function gfcFile(): string {
  return madeOnce(`kaula${DEGREE}.gfc`, (path) => writeKaulaFile(path, DEGREE));
}

/** As bench/peers/coefficients.hpp reads it. */
export function binaryCoefficients(): string {
  return madeOnce(`kaula${DEGREE}.bin`, (path) => {
    const { c, s } = kaulaModel(DEGREE);
    const parts = [c, s].map((values) => values.fill(0, 0, (MIN_DEGREE * (MIN_DEGREE + 1)) / 2));
    writeFileSync(path, Buffer.concat(parts.map(({ buffer }) => Buffer.from(buffer))));
  });
}

export function globalGrid(minutes: number): LevelGrid {
  const step = minutes / 60;
  return {
    west: 0,
    south: -90,
    stepX: step,
    stepY: step,
    columns: 21600 / minutes,
    rows: 10800 / minutes + 1,
    height: 0,
  };
}

/** The nodes whose values are compared. */
export function sampleIndices({ columns, rows }: LevelGrid): number[] {
  return spotIndices(columns, rows, 24);
}

/** Spread evenly over the sphere. Any leading part is spread as evenly as the whole. */
export function scatteredPoints(count: number): Points {
  const along = (increment: number): number[] => Array.from({ length: count }, (_, i) => ((i + 0.5) * increment) % 1);
  return {
    x: along(0.7548776662466927).map((share) => 360 * share - 180),
    y: along(0.5698402909980532).map((share) => (Math.asin(2 * share - 1) * 180) / Math.PI),
    z: new Array(count).fill(0),
  };
}

export const BASIN_TOP = -1;
export const BASIN_DENSITY = -400;

/** A basin of 100 m cells, from just under the stations down to 4 km: a hard case for the series in depth. */
export function basin(size: number): LayerStack & { readonly floor: Float64Array } {
  const floor = Float64Array.from({ length: size * size }, (_, cell) => {
    const [x, y] = [(cell % size) / size, Math.floor(cell / size) / size];
    return -2000 + 1700 * Math.sin(7 * x) * Math.cos(5 * y) + 290 * Math.sin(90 * x + 70 * y * y);
  });
  const cells = { west: 0, south: 0, stepX: 100, stepY: 100, columns: size, rows: size };
  return { cells, floor, layers: [{ top: BASIN_TOP, bottom: floor, density: BASIN_DENSITY }] };
}
