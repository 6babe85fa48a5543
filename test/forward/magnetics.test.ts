import { expect, it } from "vitest";
import { toComponents } from "../../src/data/magnetism.ts";
import { forwardSources } from "../../src/forward/forward-sources.ts";
import reference from "../reference/magnetic.json";
import { describeOnBothEngines } from "../support/engines.ts";
import { cellsOf, roughSurface, sampleNodes } from "../support/layer-stacks.ts";
import { errorOverPeak, minus, peak } from "../support/measures.ts";
import { dipoleField, pointsOf, volumeNodes } from "../support/quadrature-field.ts";

const VECTOR = ["b_e", "b_n", "b_u"];
const ambient = { intensity: 50_000, inclination: -52, declination: 7 };
const induced = toComponents({ ...ambient, intensity: 50_000e-9 / (4e-7 * Math.PI) });
const first = ({ fields }) => fields.map(({ values }) => values[0]);
const angles = (intensity, { inclination_deg, declination_deg }) => ({
  intensity,
  inclination: inclination_deg,
  declination: declination_deg,
});

describeOnBothEngines("magnetic fields", ({ engine, pick }) => {
  // The reference's axes are north, east and down.
  it.each(reference.cases)("match the reference: $id, $note", async (known) => {
    const { prism_m: box, point_m: point, field, remanence, expected } = known;
    const source = {
      kind: "prisms",
      bounds: Float64Array.of(...box.y, ...box.x, -box.z[1], -box.z[0]),
      susceptibility: Float64Array.of(known.susceptibility_SI),
      remanence: remanence
        ? Float64Array.from(toComponents(angles(remanence.intensity_A_per_m, remanence)))
        : undefined,
    };
    const result = await forwardSources(engine(), [source], pointsOf([[point[1], point[0], -point[2]]]), {
      fields: [...VECTOR, "total_field", "total_field_exact"],
      ambient: angles(field.intensity_nT, field),
    });
    const [north, east, down] = expected.B_nT;
    const wanted = [east, north, -down, expected.total_field_anomaly_nT, expected.total_field_anomaly_exact_nT];
    const tolerance = reference.tolerance[pick("f64", "f32") + (known.tags.includes("far") ? "_far" : "")];
    expect(peak(minus(first(result), wanted))).toBeLessThan(tolerance * Math.hypot(...expected.B_nT));
    expect(result.warnings.some((text) => /demagnetisation/.test(text))).toBe(known.susceptibility_SI > 0.1);
  });

  it("are 2μ₀M/3 at the centre of a cube, whose demagnetising factor is a third", async () => {
    const cube = { kind: "prisms", bounds: Float64Array.of(-5, 5, -5, 5, -5, 5), remanence: Float64Array.of(1, -2, 3) };
    const result = await forwardSources(engine(), [cube], pointsOf([[0, 0, 0]]), { fields: VECTOR });
    const expected = [1, -2, 3].map((part) => (2 / 3) * 400 * Math.PI * part);
    expect(errorOverPeak(first(result), expected)).toBeLessThan(pick(1e-12, 1e-5));
  });

  it("add over prisms, a layer and voxels, each with its own remanence", async () => {
    const boxNodes = (west, bottom) =>
      volumeNodes((u, v, w) => [west + 100 * u, 100 * v, bottom + 100 * w, 1e6], 1, 12);
    const magnetised = (susceptibility, remanence) => induced.map((part, i) => susceptibility * part + remanence[i]);
    const sources = [
      {
        kind: "prisms",
        bounds: Float64Array.of(0, 100, 0, 100, -300, -200, 200, 300, 0, 100, -400, -300),
        susceptibility: Float64Array.of(0.01, 0.03),
        remanence: Float64Array.of(1, 0, 0, 0, -1, 2),
      },
      {
        kind: "layers",
        cells: { west: -150, south: 50, stepX: 100, stepY: 100, columns: 2, rows: 1 },
        layers: [
          { top: -250, bottom: -350, density: 0, susceptibility: Float64Array.of(0.02, NaN), remanence: [0, 2, 0] },
        ],
      },
      {
        kind: "voxels",
        mesh: { x: Float64Array.of(400, 500, 600), y: Float64Array.of(0, 100), z: Float64Array.of(-320, -220) },
        susceptibility: Float64Array.of(0, 0.05),
        remanence: [-1, -1, 0],
      },
    ];
    const station = [130, -40, 80];
    const expected = [
      dipoleField(boxNodes(0, -300), magnetised(0.01, [1, 0, 0]), station),
      dipoleField(boxNodes(200, -400), magnetised(0.03, [0, -1, 2]), station),
      dipoleField(boxNodes(-200, -350), magnetised(0.02, [0, 2, 0]), station),
      dipoleField(boxNodes(500, -320), magnetised(0.05, [-1, -1, 0]), station),
    ].reduce((sum, part) => sum.map((value, i) => value + part[i]));
    const result = await forwardSources(engine(), sources, pointsOf([station]), { fields: VECTOR, ambient });
    expect(errorOverPeak(first(result), expected)).toBeLessThan(pick(1e-12, 1e-5));
  });

  it("of a layer by FFT are those of its prisms, as is a compacting layer's gravity", async () => {
    const cells = cellsOf(28, 22, 100, 130);
    const layer = {
      top: roughSurface(cells, -300, -20, 0.2),
      bottom: roughSurface(cells, -3000, -400, 0.5),
      density: -700,
      compactionDepth: 300,
      susceptibility: roughSurface(cells, 0, 0.05, 0.8),
      remanence: [0.4, -0.2, 0.7],
    };
    const sources = [{ kind: "layers", cells, layers: [layer] }];
    const grid = { ...cells, west: cells.west - 230, columns: 30, height: 0 };
    const options = { fields: ["total_field", "b_e", "g_z"], ambient };
    const { indices, positions } = sampleNodes(grid);
    const byFft = await forwardSources(engine(), sources, grid, { ...options, method: "fft" });
    const direct = await forwardSources(engine().exact, sources, pointsOf(positions), options);
    expect(byFft.conventions.method).toMatch(/FFT/);
    for (const [i, { values }] of byFft.fields.entries()) {
      const sampled = indices.map((index) => values[index]);
      expect(peak(minus(sampled, direct.fields[i].values)) / peak(values)).toBeLessThan(pick(1e-6, 1e-5));
    }
  });
});
