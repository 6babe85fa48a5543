/** The other programs, from Debian's packages. */
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { installDebianPackage } from "../scripts/setup/debian.mjs";
import { pickStations } from "../src/data/stations.ts";
import type { Points } from "../src/index.ts";
import {
  BASIN_DENSITY,
  BASIN_TOP,
  basin,
  binaryCoefficients,
  DEGREE,
  FOLDER,
  gfcFile,
  globalGrid,
  RADIUS,
  sampleIndices,
} from "./inputs.ts";
import { type Measurement, run } from "./measurement.ts";

export interface Peer {
  readonly debianPackages: readonly string[];
  /** Succeeds if the peer can run, compiling it where needed. */
  readonly probe: readonly string[];
}

function compiled(name: string, debianPackage: string, library: string): Peer {
  const probe = ["g++", "-O3", "-march=native", `bench/peers/${name}.cpp`, "-o", `${FOLDER}/${name}`, `-l${library}`];
  return { debianPackages: ["g++", debianPackage], probe };
}

export const LIBSHARP = compiled("sharp", "libsharp-dev", "sharp");
export const GEOGRAPHICLIB = compiled("geographiclib", "libgeographiclib-dev", "GeographicLib");
export const MAWK: Peer = { debianPackages: ["mawk"], probe: ["mawk", "BEGIN {}"] };
export const GMT: Peer = { debianPackages: ["gmt"], probe: ["gmt", "--version"] };

/** Whether the peer is there, or could be installed. */
export function makeReady({ debianPackages, probe: [command, ...words] }: Peer): boolean {
  mkdirSync(FOLDER, { recursive: true });
  const works = (): boolean => spawnSync(command, words, { stdio: "ignore" }).status === 0;
  return works() || (debianPackages.every(installDebianPackage) && works());
}

function timeCommand(command: string, words: readonly string[]): [seconds: number, output: string] {
  const start = performance.now();
  const output = run(command, words);
  return [(performance.now() - start) / 1000, output];
}

export function sharpGrid(): Measurement {
  const grid = globalGrid(5);
  return JSON.parse(
    run(`${FOLDER}/sharp`, [binaryCoefficients(), DEGREE, grid.rows, grid.columns, ...sampleIndices(grid)]),
  );
}

/** Its time for these points or rows, scaled to `total` of them. */
export function geographicLib({ x, y }: Points, columns: number, total: number): Measurement {
  const places = Array.from(x).flatMap((longitude, i) => [longitude, y[i]]);
  const { seconds, samples } = JSON.parse(
    run(`${FOLDER}/geographiclib`, [binaryCoefficients(), DEGREE, RADIUS, columns, ...places]),
  );
  return { seconds: (seconds * total) / x.length, samples };
}

export function geographicLibGrid(): Measurement {
  const grid = globalGrid(5);
  return geographicLib(pickStations(grid, sampleIndices(grid)), grid.columns, grid.rows);
}

export function mawkSums(): Measurement {
  const [seconds, output] = timeCommand("mawk", [
    '$1 == "gfc" { c += $4; s += $5 } END { printf "%.17g %.17g", c, s }',
    gfcFile(),
  ]);
  return { seconds, samples: output.split(" ").map(Number) };
}

/** A basin of `size` cells a side at all its nodes; the time is scaled by the number of pairs to `scaledSize`. */
export function gravprisms(size: number, scaledSize: number): Measurement {
  const { cells, floor } = basin(size);
  const centres = Array.from(
    floor,
    (_, cell) => `${(cell % size) * cells.stepX} ${Math.floor(cell / size) * cells.stepY}`,
  );
  writeFileSync(
    `${FOLDER}/prisms.txt`,
    centres.map((centre, cell) => `${centre} ${floor[cell]} ${BASIN_TOP}\n`).join(""),
  );
  writeFileSync(`${FOLDER}/stations.txt`, `${centres.join("\n")}\n`);
  const [seconds, output] = timeCommand("gmt", [
    "gravprisms",
    `${FOLDER}/prisms.txt`,
    "-A",
    `-E${cells.stepX}/${cells.stepY}`,
    `-D${BASIN_DENSITY}`,
    `-N${FOLDER}/stations.txt`,
    "-Z0",
    "--GMT_HISTORY=false",
  ]);
  const values = output
    .trim()
    .split("\n")
    .map((line) => Number(line.split("\t").at(-1)));
  return {
    seconds: seconds * (scaledSize / size) ** 4,
    samples: sampleIndices({ ...cells, height: 0 }).map((index) => values[index]),
  };
}
