// Bodies, stations and an independent oracle: Gauss's rule on each shape, placed from its definition.
import { bodySums } from "../../src/forward/bodies/body-sums.ts";
import { singleKernel } from "../../src/forward/kernel.ts";
import { gaussLegendre } from "../../src/numerics/gauss-legendre.ts";
import { minus, peak } from "./measures.ts";

/** V, gx, gy, gz, Txx, Tyy, Tzz, Txy, Txz, Tyz, with z up and G = 1. */
export const ALL_KERNELS = Array.from({ length: 10 }, (_, component) => singleKernel(component));

export const BODIES = {
  box: { kind: "box", west: -600, east: 400, south: -300, north: 500, bottom: -900, top: -200 },
  dike: { kind: "dike", centre: [50, -80], top: -200, bottom: -900, width: 150, length: 1200, strike: 25, dip: 55 },
  ellipsoid: { kind: "ellipsoid", centre: [30, -40, -650], semiAxes: [700, 400, 250], azimuth: 70, plunge: 20 },
  section_polygon: {
    kind: "section_polygon",
    origin: [-400, -200],
    azimuth: 60,
    vertices: [
      [0, -200],
      [900, -200],
      [1000, -800],
      [500, -450],
      [100, -900],
    ],
    across: [-300, 500],
  },
  map_polygon: {
    kind: "map_polygon",
    vertices: [
      [-500, -400],
      [600, -300],
      [100, 50],
      [400, 500],
      [-450, 350],
    ],
    top: -200,
    bottom: -700,
  },
};

const sin = (degrees) => Math.sin((degrees * Math.PI) / 180);
const cos = (degrees) => Math.cos((degrees * Math.PI) / 180);
const mix = (from, to, share) => from + share * (to - from);

/** A fan of signed triangles; each takes two shares and gives a place and its area. */
function fan([a, ...others]) {
  return others.slice(1).map((c, i) => (u, v) => {
    const b = others[i];
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    return [mix(a[0], mix(b[0], c[0], v), u), mix(a[1], mix(b[1], c[1], v), u), u * area];
  });
}

/** Maps from the unit cube to [x, y, z, volume]. */
const CUBES = {
  box: ({ west, east, south, north, bottom, top }) => [
    (u, v, w) => [
      mix(west, east, u),
      mix(south, north, v),
      mix(bottom, top, w),
      (east - west) * (north - south) * (top - bottom),
    ],
  ],
  dike: ({ centre, top, bottom, width, length, strike, dip }) => [
    (u, v, w) => {
      const [right, along] = [(u - 0.5) * width + (w * (top - bottom) * cos(dip)) / sin(dip), (v - 0.5) * length];
      const [x, y] = [along * sin(strike) + right * cos(strike), along * cos(strike) - right * sin(strike)];
      return [centre[0] + x, centre[1] + y, mix(top, bottom, w), width * length * (top - bottom)];
    },
  ],
  ellipsoid: ({ centre, semiAxes: [a, b, c], azimuth, plunge }) => [
    (r, v, w) => {
      const ring = r * sin(180 * v);
      const [p, right, s] = [a * r * cos(180 * v), b * ring * cos(360 * w), c * ring * sin(360 * w)];
      const [along, up] = [p * cos(plunge) + s * sin(plunge), s * cos(plunge) - p * sin(plunge)];
      const [x, y] = [along * sin(azimuth) + right * cos(azimuth), along * cos(azimuth) - right * sin(azimuth)];
      return [centre[0] + x, centre[1] + y, centre[2] + up, 2 * Math.PI ** 2 * a * b * c * r * ring];
    },
  ],
  section_polygon: ({ origin, azimuth, vertices, across }) =>
    fan(vertices).map((triangle) => (u, v, w) => {
      const [[along, z, area], left] = [triangle(u, v), mix(...across, w)];
      const [x, y] = [along * sin(azimuth) - left * cos(azimuth), along * cos(azimuth) + left * sin(azimuth)];
      return [origin[0] + x, origin[1] + y, z, area * (across[1] - across[0])];
    }),
  map_polygon: ({ vertices, top, bottom }) =>
    fan(vertices).map((triangle) => (u, v, w) => {
      const [x, y, area] = triangle(u, v);
      return [x, y, mix(bottom, top, w), area * (top - bottom)];
    }),
};

/** All ten components at stations that are clear of the body. */
export function byBruteForce(shape, density, stations, count = 48) {
  const { nodes, weights } = gaussLegendre(count);
  const cubes = CUBES[shape.kind](shape);
  const sign = Math.sign(cubes.reduce((sum, cube) => sum + cube(0.5, 0.5, 0.5)[3], 0));
  const sums = ALL_KERNELS.map(() => new Float64Array(stations.x.length));
  const [v, gx, gy, gz, xx, yy, zz, xy, xz, yz] = sums;
  for (const cube of cubes) {
    for (let node = 0; node < count ** 3; node++) {
      const [i, j, k] = [node % count, Math.floor(node / count) % count, Math.floor(node / count ** 2)];
      const [east, north, up, volume] = cube(nodes[i], nodes[j], nodes[k]);
      const mass = sign * weights[i] * weights[j] * weights[k] * volume * density(east, north, up);
      for (let s = 0; s < v.length; s++) {
        const x = east - stations.x[s];
        const y = north - stations.y[s];
        const z = up - stations.z[s];
        const rr = x * x + y * y + z * z;
        const over5 = mass / (rr * rr * Math.sqrt(rr));
        v[s] += over5 * rr * rr;
        gx[s] += over5 * rr * x;
        gy[s] += over5 * rr * y;
        gz[s] += over5 * rr * z;
        xx[s] += over5 * (3 * x * x - rr);
        yy[s] += over5 * (3 * y * y - rr);
        zz[s] += over5 * (3 * z * z - rr);
        xy[s] += over5 * 3 * x * y;
        xz[s] += over5 * 3 * x * z;
        yz[s] += over5 * 3 * y * z;
      }
    }
  }
  return sums;
}

export const pointsAt = (...places) => ({
  x: places.map(([x]) => x),
  y: places.map(([, y]) => y),
  z: places.map(([, , z]) => z),
});

/** Stations on a spiral, denser towards the middle, over gentle hills. */
export function draped(count, reach, height = 0, relief = 40) {
  const radius = (i) => (reach * (i + 0.5)) / count;
  const x = Float64Array.from({ length: count }, (_, i) => radius(i) * Math.cos(2.39996 * i));
  const y = x.map((_, i) => radius(i) * Math.sin(2.39996 * i));
  return { x, y, z: x.map((east, i) => height + relief * Math.sin(east / 700) * Math.cos(y[i] / 900)) };
}

export function sumBody(engine, shape, property, stations, options = {}) {
  const given = typeof property === "object" ? property : { value: property };
  return bodySums(engine, shape, given, { stations, kernels: ALL_KERNELS, tolerance: 0, ...options }, {});
}

/** The errors of V, g and T, each over the peak of its largest component. */
export function errorsByOrder(actual, expected) {
  return [[0], [1, 2, 3], [4, 5, 6, 7, 8, 9]].map(
    (group) =>
      Math.max(...group.map((k) => peak(minus(actual[k], expected[k])))) /
      Math.max(...group.map((k) => peak(expected[k]))),
  );
}

export const worstError = (actual, expected) => Math.max(...errorsByOrder(actual, expected));

export const valuesAt = (values, indices) => values.map((own) => indices.map((i) => own[i]));

/** A sphere about the origin whose density is Σ terms[n]·(r/radius)ⁿ, by the shell theorem. Its surface is outside. */
export function sphereField(radius, terms, { x, y, z }) {
  const fields = Array.from(x, (_, i) => {
    const at = [x[i], y[i], z[i]];
    const r = Math.hypot(...at) || 1e-30;
    const share = Math.min(1, r / radius);
    const sum = (of) => 4 * Math.PI * terms.reduce((total, term, n) => total + term * of(n), 0);
    const pull = sum((n) => share ** (n + 3) / (n + 3)) * (radius / r) ** 3;
    const radial = 3 * pull - (r < radius ? sum((n) => share ** n) : 0);
    const tensor = (a, b) => (radial * at[a] * at[b]) / r ** 2 - (a === b ? pull : 0);
    const potential = pull * r * r + radius ** 2 * sum((n) => (1 - share ** (n + 2)) / (n + 2));
    return [
      potential,
      ...at.map((d) => -pull * d),
      tensor(0, 0),
      tensor(1, 1),
      tensor(2, 2),
      tensor(0, 1),
      tensor(0, 2),
      tensor(1, 2),
    ];
  });
  return ALL_KERNELS.map((_, k) => fields.map((field) => field[k]));
}

export const WAVY = {
  formula: "300 + 0.2*x - 100*sin(y/300)*exp(z/500)",
  density: (x, y, z) => 300 + 0.2 * x - 100 * Math.sin(y / 300) * Math.exp(z / 500),
};
