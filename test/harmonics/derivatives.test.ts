import { describe, expect, it } from "vitest";
import { kaulaModel } from "../../scripts/kaula.ts";
import { coefficientCount, coefficientIndex } from "../../src/data/harmonic-model.ts";
import { COMPONENTS } from "../../src/harmonics/cartesian-sums.ts";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { legendreColumn } from "../../src/numerics/legendre.ts";
import { describeOnBothEngines, useEngine } from "../support/engines.ts";
import { errorOverPeak, minus, peak } from "../support/measures.ts";

const RADIANS = Math.PI / 180;
const UNITS = { 1: 1e-5, 2: 1e-9, 3: 1e-12 };
const model = kaulaModel(60);
const PLACES = { x: [20, -110, 0, 135, 77], y: [35, -61, 0, 90, -90], z: [0, 0, 0, 0, 0].map(() => 200e3) };

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const cartesian = (longitude, latitude, radius) => {
  const [lon, lat] = [longitude * RADIANS, latitude * RADIANS];
  return [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)].map((part) => part * radius);
};

function onSphere(positions) {
  return {
    x: positions.map(([x, y]) => Math.atan2(y, x) / RADIANS),
    y: positions.map(([x, y, z]) => Math.atan2(z, Math.hypot(x, y)) / RADIANS),
    z: positions.map((position) => Math.hypot(...position) - model.radius),
  };
}

async function fieldsOf(engine, of, stations, functionals, options) {
  const { fields } = await synthesize(engine, of, stations, { functionals, ellipsoid: "sphere", ...options });
  return Object.fromEntries(fields.map(({ name, values }) => [name, values]));
}

/** A point mass off the centre, as a series. */
const MASS_AT = cartesian(40, 25, 0.55 * model.radius);
const pointMass = (() => {
  const [c, s, column] = [coefficientCount(80), coefficientCount(80), 81].map((size) => new Float64Array(size));
  for (let m = 0; m <= 80; m++) {
    legendreColumn(m, 80, Math.sin(25 * RADIANS), Math.cos(25 * RADIANS), column);
    for (let n = m; n <= 80; n++) {
      const size = (0.55 ** n * column[n]) / (2 * n + 1);
      c[coefficientIndex(n, m)] = size * Math.cos(40 * m * RADIANS);
      s[coefficientIndex(n, m)] = size * Math.sin(40 * m * RADIANS);
    }
  }
  return { ...model, maxDegree: 80, c, s };
})();

/** The derivative of GM/|d| along unit vectors. */
function newton(d, [a, b, c]) {
  const r = Math.hypot(...d);
  if (!b) return (-model.gm * dot(a, d)) / r ** 3;
  if (!c) return model.gm * ((3 * dot(a, d) * dot(b, d)) / r ** 5 - dot(a, b) / r ** 3);
  const pairs = dot(a, b) * dot(c, d) + dot(a, c) * dot(b, d) + dot(b, c) * dot(a, d);
  return model.gm * ((3 * pairs) / r ** 5 - (15 * dot(a, d) * dot(b, d) * dot(c, d)) / r ** 7);
}

describeOnBothEngines("derivatives", ({ engine, pick }) => {
  it.each([1, 2, 3])("of order %i are Newton's for a point mass, in both frames and at the poles", async (rank) => {
    const local = COMPONENTS[rank].map((axes) => `g_${axes.replaceAll("x", "e").replaceAll("y", "n")}`);
    const names = [...local, ...COMPONENTS[rank].map((axes) => `ecef_${axes}`)];
    const fields = await fieldsOf(engine(), pointMass, PLACES, names, { derivativesOf: "V" });
    for (const [i, lon] of PLACES.x.entries()) {
      const lat = PLACES.y[i];
      const d = minus(cartesian(lon, lat, model.radius + PLACES.z[i]), MASS_AT);
      const frames = {
        g: { e: cartesian(lon + 90, 0, 1), n: cartesian(lon, lat + 90, 1), z: cartesian(lon, lat, -1) },
        ecef: { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] },
      };
      const expected = names.map((name) => {
        const [frame, axes] = name.split("_");
        return (
          newton(
            [...d],
            [...axes].map((axis) => frames[frame][axis]),
          ) / UNITS[rank]
        );
      });
      expect(
        errorOverPeak(
          names.map((name) => fields[name][i]),
          expected,
        ),
        `${lon}, ${lat}`,
      ).toBeLessThan(pick(1e-12, 1e-4));
    }
  });

  it("of a point mass have the invariants of one", async () => {
    const fields = await fieldsOf(engine(), pointMass, PLACES, ["invariant_i1", "invariant_i2", "invariant_ratio"], {
      derivativesOf: "V",
    });
    for (const [i, lon] of PLACES.x.entries()) {
      const eigenvalue =
        (1e9 * model.gm) / Math.hypot(...minus(cartesian(lon, PLACES.y[i], model.radius + PLACES.z[i]), MASS_AT)) ** 3;
      const ratios = [
        fields.invariant_i1[i] / (-3 * eigenvalue ** 2),
        fields.invariant_i2[i] / (2 * eigenvalue ** 3),
        fields.invariant_ratio[i],
      ];
      expect(peak(minus(ratios, [1, 1, 1]))).toBeLessThan(pick(1e-11, 1e-4));
    }
  });

  it("along the radius, which come from Laplace's equation, equal the weighted sums, on a grid and in a band", async () => {
    const grid = { west: -180, south: -90, stepX: 24, stepY: 15, columns: 16, rows: 13, height: 3000 };
    const names = ["g_z", "gravity_disturbance_sa", "g_zz", "second_r_derivative"];
    for (const options of [{ tideSystem: "mean_tide" }, { minDegree: 7, maxDegree: 41, gaussianRadius: 300e3 }]) {
      const fields = await fieldsOf(engine(), model, grid, names, { ellipsoid: "grs80", ...options });
      expect(errorOverPeak(fields.g_z, fields.gravity_disturbance_sa)).toBeLessThan(pick(1e-12, 1e-5));
      expect(errorOverPeak(fields.g_zz, fields.second_r_derivative)).toBeLessThan(pick(1e-12, 1e-5));
    }
  });
});

describe("derivatives", () => {
  const engine = useEngine();

  it.each([1, 2, 3])("of order %i are the finite differences of the order below, at the poles too", async (rank) => {
    const centres = PLACES.x.map((lon, i) => cartesian(lon, PLACES.y[i], model.radius + PLACES.z[i]));
    const options = { minDegree: 3 };
    for (const axes of COMPONENTS[rank]) {
      const lower = rank === 1 ? "disturbing_potential" : `ecef_${axes.slice(1)}`;
      const shifted = async (metres) => {
        const positions = centres.map((centre) =>
          centre.with("xyz".indexOf(axes[0]), centre["xyz".indexOf(axes[0])] + metres),
        );
        return (await fieldsOf(engine(), model, onSphere(positions), [lower], options))[lower];
      };
      const slope = minus(await shifted(20), await shifted(-20)).map(
        (change) => (change * (UNITS[rank - 1] ?? 1)) / (40 * UNITS[rank]),
      );
      expect(
        errorOverPeak((await fieldsOf(engine(), model, PLACES, [`ecef_${axes}`], options))[`ecef_${axes}`], slope),
        axes,
      ).toBeLessThan(1e-7);
    }
  });

  it("of W add the rotation: their size is gravity, and their trace 2ω²", async () => {
    const names = ["g_e", "g_n", "g_z", "g_ee", "g_nn", "g_zz", "gravity_ell"];
    const f = await fieldsOf(engine(), model, PLACES, names, { ellipsoid: "wgs84", derivativesOf: "W" });
    for (const i of PLACES.x.keys()) {
      expect(Math.hypot(f.g_e[i], f.g_n[i], f.g_z[i])).toBeCloseTo(f.gravity_ell[i], 7);
      expect(f.g_ee[i] + f.g_nn[i] + f.g_zz[i]).toBeCloseTo(2e9 * 7.292115e-5 ** 2, 8);
    }
  });

  it("give deflections that are the geoid's slope, downhill", async () => {
    const [lon, lat, step] = [31, 47, 0.001];
    const cross = {
      x: [lon, lon, lon, lon - step, lon + step],
      y: [lat, lat - step, lat + step, lat, lat],
      z: [0, 0, 0, 0, 0],
    };
    const names = [
      "disturbing_potential",
      "normal_gravity",
      ...["ns", "ew", "abs"].map((part) => `vertical_deflection_${part}`),
    ];
    const f = await fieldsOf(engine(), model, cross, names, { ellipsoid: "wgs84" });
    const [, south, north, west, east] = f.disturbing_potential.map((t) => t / (1e-5 * f.normal_gravity[0]));
    // WGS84's radii of curvature at 47°, in the meridian and the prime vertical.
    const [xi, eta] = [(south - north) / 6369620, (west - east) / (6389587 * Math.cos(lat * RADIANS))].map(
      (rise) => (3600 * rise) / (2 * step * RADIANS ** 2),
    );
    expect(Math.hypot(xi, eta)).toBeGreaterThan(1);
    expect(
      peak(
        minus(
          names.slice(2).map((name) => f[name][0]),
          [xi, eta, Math.hypot(xi, eta)],
        ),
      ),
    ).toBeLessThan(1e-3);
  });
});
