/** What the functionals are built from, at one set of stations. Each sum is computed once, however many ask for it. */
import { columnX } from "../data/grid.ts";
import type { Coefficients } from "../data/harmonic-model.ts";
import { isLevelGrid, type Stations, stationCount } from "../data/stations.ts";
import type { Engine } from "../engine/engine.ts";
import type { Geocentric } from "../geodesy/ellipsoid.ts";
import { subtask, type Task } from "../numerics/task.ts";
import { type CartesianSum, longitudeTable, sumDerivatives } from "./cartesian-sums.ts";
import { type Sampler, sampleDraped } from "./draped.ts";
import type { SynthesisOptions } from "./options.ts";
import { type Potential, potentialOf, surfacePotential } from "./potential.ts";
import { type RadialSum, sumRadially } from "./radial-sums.ts";
import type { Settings } from "./settings.ts";
import { arrangeStations, placeAt, rowLatitudes } from "./station-rings.ts";

/** The stations' own heights, the ellipsoid, or a height above it for each station. */
export type Level = "station" | "ellipsoid" | Float64Array;

/** One station. The object is reused from each to the next. */
export interface Station {
  index: number;
  /** Geodetic, degrees. */
  latitude: number;
  longitude: number;
  height: number;
  cosLongitude: number;
  sinLongitude: number;
  place: Geocentric;
}

export const PLAIN_SURFACE_SUM: RadialSum = { degreeFactor: () => 1, scale: () => 1, part: "whole", onSphere: true };

/** Of the highest degree's size, in interpolating between levels. */
const DRAPING_TOLERANCE = { cpu: 1e-9, gpu: 1e-6 };

export class Evaluation {
  readonly settings: Settings;
  readonly options: SynthesisOptions;
  readonly #engine: Engine;
  readonly #potential: Potential;
  readonly #stations: Stations;
  readonly #known = new Map<Level, Map<string, Promise<unknown>>>();
  /** The progress of the functional in hand. */
  #steps: { task: Task; done: number; count: number } = { task: {}, done: 0, count: 1 };

  constructor(engine: Engine, settings: Settings, options: SynthesisOptions, stations: Stations) {
    this.settings = settings;
    this.options = options;
    this.#engine = engine;
    this.#potential = potentialOf(settings);
    this.#stations = stations;
  }

  /** Shares a task among the next `count` sums. */
  beginSteps(task: Task, count: number): void {
    this.#steps = { task, done: 0, count };
  }

  once<Value>(key: string, compute: () => Promise<Value>, level: Level = "station"): Promise<Value> {
    const known = this.#known.get(level) ?? new Map<string, Promise<unknown>>();
    this.#known.set(level, known);
    if (!known.has(key)) known.set(key, compute());
    return known.get(key) as Promise<Value>;
  }

  radial(key: string, sums: readonly RadialSum[], level: Level): Promise<Float64Array[]> {
    return this.#sample(key, level, (stations, task) =>
      sumRadially(
        { engine: this.#engine, potential: this.#potential, task },
        arrangeStations(stations, this.settings.ellipsoid),
        sums,
      ),
    );
  }

  derivatives(sum: CartesianSum, level: Level): Promise<Float64Array[]> {
    return this.#sample(`${sum.rank} ${sum.part} ${sum.rotates}`, level, (stations, task) =>
      sumDerivatives(
        { engine: this.#engine, potential: this.#potential, task },
        stations,
        this.settings.ellipsoid,
        sum,
      ),
    );
  }

  /** Another series, as a function of longitude and of either latitude. */
  async surface(key: string, series: Coefficients, latitude: "geodetic" | "geocentric"): Promise<Float64Array> {
    const [values] = await this.#sample(key, "ellipsoid", (stations, task) => {
      const summation = { engine: this.#engine, potential: surfacePotential(series), task };
      const { ellipsoid } = this.settings;
      const shape = latitude === "geocentric" ? ellipsoid : { ...ellipsoid, flattening: 0 };
      return sumRadially(summation, arrangeStations(stations, shape), [PLAIN_SURFACE_SUM]);
    });
    return values;
  }

  /** A value for each station, placed at a level. */
  map(level: Level, value: (station: Station) => number): Float64Array {
    const stations = this.#stations;
    const { ellipsoid } = this.settings;
    const isGrid = isLevelGrid(stations);
    const columns = isGrid ? stations.columns : 1;
    const longitudes = isGrid ? Array.from({ length: columns }, (_, column) => columnX(stations, column)) : stations.x;
    const { cos, sin } = longitudeTable(stations);
    const values = new Float64Array(stationCount(stations));
    const station: Station = {
      index: 0,
      latitude: 0,
      longitude: 0,
      height: 0,
      cosLongitude: 1,
      sinLongitude: 0,
      place: placeAt(ellipsoid, 0, 0),
    };
    for (const [row, latitude] of rowLatitudes(stations).entries()) {
      const rowHeight = level !== "station" ? 0 : isGrid ? stations.height : stations.z[row];
      for (let column = 0, at = isGrid ? 0 : row; column < columns; column++, at++, station.index++) {
        const height = typeof level === "string" ? rowHeight : level[station.index];
        if (column === 0 || height !== station.height) station.place = placeAt(ellipsoid, latitude, height);
        station.latitude = latitude;
        station.height = height;
        station.longitude = longitudes[at];
        station.cosLongitude = cos[at];
        station.sinLongitude = sin[at];
        values[station.index] = value(station);
      }
    }
    return values;
  }

  #sample(key: string, level: Level, sample: Sampler): Promise<Float64Array[]> {
    const compute = (): Promise<Float64Array[]> => {
      const stations = this.#stations;
      const { task, done, count } = this.#steps;
      const step = done < count ? subtask(task, this.#steps.done++, count) : { signal: task.signal };
      if (level === "station") return sample(stations, step);
      const heights = level === "ellipsoid" ? new Float64Array(stationCount(stations)) : level;
      // Three more degrees cover the derivatives.
      const decayPerMetre = (this.settings.maxDegree + 4) / this.#potential.radius;
      return sampleDraped(
        sample,
        stations,
        heights,
        { decayPerMetre, tolerance: DRAPING_TOLERANCE[this.#engine.backend] },
        step,
      );
    };
    return this.once(key, compute, level);
  }
}
