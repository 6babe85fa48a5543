/** Finds the spacing of a grid whose file lists its coordinates, perhaps rounded. */
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { gaussRule } from "../../numerics/sphere-quadrature.ts";
import { type Axis, axisBetween } from "./raster.ts";

/** Share of a step by which a coordinate may be off: 15″ written with four decimals is off by 1.2% twice over. */
const ROUNDING = 0.025;

function misfit(coordinates: Float64Array, expected: (index: number) => number): number {
  return coordinates.reduce((most, value, index) => Math.max(most, Math.abs(value - expected(index))), 0);
}

const misfitTo = (coordinates: Float64Array, { first, step }: Axis): number =>
  misfit(coordinates, (index) => first + index * step);

const spanning = (coordinates: Float64Array): Axis =>
  axisBetween(coordinates[0], coordinates[coordinates.length - 1], coordinates.length);

/** Undefined where the coordinates are not evenly spaced. */
export function evenAxis(coordinates: Float64Array): Axis | undefined {
  const axis = spanning(coordinates);
  const error = misfitTo(coordinates, axis);
  if (!(error < ROUNDING * Math.abs(axis.step))) return undefined;
  // Rounded coordinates most often stand for whole arcseconds, on nodes or cell centres.
  const step = Math.round(axis.step * 3600) / 3600;
  const round = { first: Math.round(axis.first * 7200) / 7200, step, count: axis.count };
  const halfSteps = { ...round, first: (Math.round((2 * axis.first) / step) * step) / 2 };
  return [halfSteps, round].find((candidate) => misfitTo(coordinates, candidate) <= 2 * error) ?? axis;
}

/** Longitudes that jump back at the seam, as 179, 180, −179, made to run on. */
export function unwrapLongitudes(longitudes: Float64Array): Float64Array {
  const unwrapped = longitudes.slice();
  for (let i = 1; i < unwrapped.length; i++) unwrapped[i] -= 360 * Math.round((unwrapped[i] - unwrapped[i - 1]) / 360);
  return unwrapped;
}

/** The exact latitudes, from south to north, if the given ones are those of a Gauss grid. */
function gaussLatitudes(given: Float64Array): Float64Array | undefined {
  const count = given.length;
  const step = 180 / (count + 0.5);
  const rising = given[0] > 0 ? given.toReversed() : given;
  // The first node lies about three quarters of a step from the pole; an even grid's lies at 0, a half or 1.
  if (count < 4 || count > 20_000 || Math.abs(rising[0] + 90 - 0.765 * step) > 0.05 * step) return undefined;
  const { sinLatitude, cosLatitude } = gaussRule(count);
  const northern = sinLatitude.map((sin, ring) => Math.atan2(sin, cosLatitude[ring]) / RADIANS_PER_DEGREE);
  const exact = given.map((_, row) =>
    row < count >> 1 ? -northern[northern.length - 1 - row] : northern[row - (count >> 1)],
  );
  const error = misfit(rising, (index) => exact[index]);
  return error < ROUNDING * step && error <= misfitTo(given, spanning(given)) ? exact : undefined;
}

/** The rows of a grid: evenly spaced, or at Gauss latitudes. */
export function rowAxis(coordinates: Float64Array): { y: Axis; latitudes?: Float64Array } | undefined {
  const latitudes = gaussLatitudes(coordinates);
  if (latitudes) return { y: spanning(coordinates), latitudes };
  const y = evenAxis(coordinates);
  return y && { y };
}
