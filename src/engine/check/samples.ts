/** Seeded inputs for the primitives, with spectra like real data. */
import { randomLcg } from "d3-random";
import { coefficientCount, coefficientIndex } from "../../data/harmonic-model.ts";
import { packFaces } from "../../data/mesh-faces.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { ConvolutionAxis, ConvolutionPlan, DirectJob, Rings, Series } from "../jobs.ts";

function noise(): () => number {
  const random = randomLcg(0.219);
  return () => 2 * random() - 1;
}

export function sampleNoise(count: number): Float64Array {
  return new Float64Array(count).map(noise());
}

/** Coefficients by Kaula's rule, 1e-5/n² RMS, up to `maxOrder`. */
export function sampleSeries(maxDegree: number, maxOrder = maxDegree): Series {
  const next = noise();
  const [c, s] = [0, 1].map(() => new Float64Array(coefficientCount(maxDegree)));
  for (let degree = 2; degree <= maxDegree; degree++) {
    const size = (Math.sqrt(3) * 1e-5) / degree ** 2;
    for (let order = 0; order <= Math.min(degree, maxOrder); order++) {
      c[coefficientIndex(degree, order)] = size * next();
      s[coefficientIndex(degree, order)] = order > 0 ? size * next() : 0;
    }
  }
  return { maxDegree, c, s };
}

/** Both hemispheres of rising latitudes (degrees), on a surface as flattened as the Earth. */
export function sampleRings(latitudes: readonly number[]): Rings {
  const sinLatitude = Float64Array.from(latitudes, (latitude) => Math.sin(latitude * RADIANS_PER_DEGREE));
  return {
    sinLatitude,
    cosLatitude: Float64Array.from(latitudes, (latitude) => Math.sin((90 - latitude) * RADIANS_PER_DEGREE)),
    radiusRatio: sinLatitude.map((sin) => 1 + (sin * sin) / 297),
    rows: new Int32Array(2 * latitudes.length).map((_, row) => row),
  };
}

/** A kernel that is odd along x and even along y, so that a mirrored or transposed result shows. */
export function sampleConvolution(
  columns: number,
  rows: number,
  terms: number,
): { plan: ConvolutionPlan; sources: Float64Array } {
  const axis = (count: number, negative: number): ConvolutionAxis => ({
    sources: count,
    outputs: count,
    tableLength: count + 1,
    lags: new Int32Array(2 * count).map((_, slot) => (slot <= count ? slot + 1 : negative * (2 * count - slot + 1))),
  });
  const next = noise();
  const kernels = new Float64Array((columns + 1) * (rows + 1) * terms).map((_, i) => {
    const entry = Math.floor(i / terms);
    return next() / (1 + (entry % (columns + 1)) ** 2 + Math.floor(entry / (columns + 1)) ** 2);
  });
  const sources = new Float64Array(columns * rows * terms).map(next);
  return { plan: { x: axis(columns, -1), y: axis(rows, 1), terms, kernels }, sources };
}

/** A prism with a cubic density and a wedge beside it, seen from inside it out to ten thousand times its size. */
export function samplePrisms(stationCount: number): DirectJob {
  const next = noise();
  const coordinates = (centre: number): Float64Array =>
    new Float64Array(stationCount).map((_, i) => centre + 300 * 10 ** ((4.5 * i) / (stationCount - 1)) * next());
  return {
    bounds: Float64Array.of(
      499_600,
      500_400,
      4_999_500,
      5_000_500,
      -900,
      -200,
      500_700,
      500_700,
      4_999_800,
      5_000_900,
      -800,
      -300,
    ),
    densities: Float64Array.of(2200, 600, -250, 80, 1500, 0, 100, 0),
    shifts: Float64Array.of(0, 0, -200, 450),
    densityTerms: 4,
    stations: { x: coordinates(500_000), y: coordinates(5_000_000), z: coordinates(-400) },
    verticalOnly: false,
  };
}

/** A lopsided octahedron, seen from inside it out to four times its size. */
export function sampleFaces(stationCount: number): DirectJob {
  const next = noise();
  const centre = [500_000, 5_000_000, -400];
  const corners = [1, 0, 0, 0, 1, 0, 0, 0, 1, -1, 0, 0, 0, -1, 0, 0, 0, -1];
  const positions = Float64Array.from(corners, (unit, i) => centre[i % 3] + 900 * unit + 200 * next());
  const indices = Uint32Array.of(0, 1, 2, 1, 3, 2, 3, 4, 2, 4, 0, 2, 1, 0, 5, 3, 1, 5, 4, 3, 5, 0, 4, 5);
  const [x, y, z] = centre.map((at) =>
    new Float64Array(stationCount).map((_, i) => at + (400 + (3000 * i) / stationCount) * next()),
  );
  return { faces: packFaces({ positions, indices }), contact: 0, stations: { x, y, z }, verticalOnly: false };
}

/** Point masses under two groups of stations, which meet different runs of them. */
export function sampleDipoles(): DirectJob {
  const next = noise();
  const dipoles = new Float64Array(6 * 41).map(() => 2000 * next());
  const [x, y, z] = [0, 0, 9000].map((at) => new Float64Array(12).map(() => at + 4000 * next()));
  return { dipoles, stations: { x, y, z }, verticalOnly: false };
}

export function samplePointMasses(): DirectJob {
  const next = noise();
  const centre = [500_000, 5_000_000, -3000, 2e9];
  const masses = new Float64Array(4 * 301).map((_, i) => centre[i % 4] + (i % 4 === 3 ? 1e9 : 2000) * next());
  const [x, y, z] = [500_000, 5_000_000, 5000].map((at) => new Float64Array(12).map(() => at + 4000 * next()));
  const zones = {
    stationStarts: Int32Array.of(0, 5, 12),
    runStarts: Int32Array.of(0, 1, 3),
    runs: Int32Array.of(0, 301, 3, 40, 100, 255),
  };
  return { masses, stations: { x, y, z }, zones, verticalOnly: false };
}
