/** The numbers behind the charts, all in f64. */
import { transfer } from "comlink";
import { nice, range } from "d3";
import { covarianceFunction } from "../../harmonics/covariance.ts";
import { degreeContributions, type Position } from "../../harmonics/degree-sums.ts";
import { prepareModel } from "../../harmonics/prepare-model.ts";
import { degreeSpectrum, type Spectrum } from "../../harmonics/spectrum.ts";
import { type TimeSeries, timeSeries } from "../../harmonics/time-series.ts";
import type { Task } from "../../numerics/task.ts";
import { type Arc, arcLength, placesAlong } from "../charts/great-circle.ts";
import { type Triangle, triangleOf } from "../charts/triangle.ts";
import { clamp, type Place } from "../geography.ts";
import { evaluate } from "./field-jobs.ts";
import { type FieldRequest, synthesisInput } from "./field-request.ts";
import type { Session } from "./session.ts";

/** Four points in the shortest half wavelength, within what a chart can show. */
const PROFILE_POINTS = { perHalfWave: 4, least: 201, most: 1501 };
const COVARIANCE_STEPS = 400;
/** How far a covariance function is followed, in correlation lengths. */
const COVARIANCE_REACH = 10;

interface Asked {
  readonly request: FieldRequest;
}

export interface Profile {
  readonly unit: string;
  readonly kilometres: readonly number[];
  readonly lon: readonly number[];
  readonly lat: readonly number[];
  readonly values: Float64Array;
}

export interface Covariance {
  readonly unit: string;
  /** Degrees. */
  readonly distances: readonly number[];
  readonly values: Float64Array;
  /** Where it first falls to half the variance, in degrees. */
  readonly correlationLength?: number;
}

function positionOf({ request, place }: Asked & { place: Place }): Position {
  return { x: place.lon, y: place.lat, z: request.settings.height };
}

async function spectra(
  session: Session,
  { requests, inUnit }: { requests: readonly FieldRequest[]; inUnit: boolean },
): Promise<Spectrum[]> {
  const results: Spectrum[] = [];
  for (const request of requests) {
    const { model, options } = await synthesisInput(session, request);
    const { functional, height } = request.settings;
    results.push(degreeSpectrum(model, { ...options, functional: inUnit ? functional : undefined, height }));
  }
  return results;
}

async function triangle(session: Session, { request }: Asked): Promise<Triangle> {
  const { model, options } = await synthesisInput(session, request);
  const prepared = prepareModel(model, options);
  const result = triangleOf(prepared, prepared.maxDegree);
  return transfer(result, [result.c.buffer, result.s.buffer]);
}

async function profile(session: Session, { request, arc }: Asked & { arc: Arc }, task: Task): Promise<Profile> {
  const { model, settings } = request;
  const length = arcLength(arc);
  const halfWaves = (length / Math.PI) * (settings.maxDegree ?? model.maxDegree);
  const count = clamp(Math.ceil(PROFILE_POINTS.perHalfWave * halfWaves) + 1, PROFILE_POINTS.least, PROFILE_POINTS.most);
  const places = placesAlong(arc, count);
  const [lon, lat] = [places.map((place) => place.lon), places.map((place) => place.lat)];
  const atPoints = { ...request, exact: true };
  const [{ unit, values }] = (
    await evaluate(session, atPoints, { x: lon, y: lat, z: lon.map(() => settings.height) }, task)
  ).fields;
  return {
    unit,
    values,
    lon,
    lat,
    kilometres: places.map((_, index) => (length * model.radius * index) / (count - 1) / 1000),
  };
}

async function pointInTime(session: Session, asked: Asked & { place: Place }, task: Task): Promise<TimeSeries> {
  const { model, options } = await synthesisInput(session, asked.request);
  return session.withEngine((engine) => timeSeries(engine, model, positionOf(asked), { ...options, ...task }));
}

async function partialSums(
  session: Session,
  asked: Asked & { place: Place },
): Promise<ReturnType<typeof degreeContributions>> {
  const { model, options } = await synthesisInput(session, asked.request);
  return degreeContributions(model, positionOf(asked), options);
}

async function covariance(session: Session, { request, isWhole }: Asked & { isWhole: boolean }): Promise<Covariance> {
  const { model, options } = await synthesisInput(session, request);
  const at = (distances: number[]): ReturnType<typeof covarianceFunction> =>
    covarianceFunction(model, distances, { ...options, height: request.settings.height });
  // Steps of half a per cent, from 180° down to 1″.
  const trials = [0, ...range(2700, -1, -1).map((step) => 180 * 0.995 ** step)];
  const { values: tried } = at(trials);
  const below = tried.findIndex((value) => value < tried[0] / 2);
  const share = (tried[0] / 2 - tried[below]) / (tried[below - 1] - tried[below]);
  const correlationLength = below > 0 ? trials[below] + share * (trials[below - 1] - trials[below]) : undefined;
  const reach =
    isWhole || !correlationLength ? 180 : Math.min(180, nice(0, COVARIANCE_REACH * correlationLength, 4)[1]);
  const steps = isWhole ? 9 * COVARIANCE_STEPS : COVARIANCE_STEPS;
  const distances = range(steps + 1).map((step) => (reach * step) / steps);
  return { ...at(distances), distances, correlationLength };
}

export const CHART_JOBS = { spectra, triangle, profile, pointInTime, partialSums, covariance };
