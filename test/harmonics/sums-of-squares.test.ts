// Σ over all m ≤ n ≤ N of the squares of P̄nm and its derivatives in θ is the same at every latitude (Holmes and
// Featherstone 2002; Fantino and Casotto 2009).
import { describe, expect, it } from "vitest";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { OPENERS, useEngine } from "../support/engines.ts";
import { allFunctions, byColatitude } from "../support/legendre-tables.ts";

const sumOfProducts = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

describe("sums of squares", () => {
  const gpu = useEngine(OPENERS.gpu);

  it.each([1, 37, 90, 179])(
    "of the functions and three derivatives hold to 1e-11 at degree 360, colatitude %i°",
    async (colatitude) => {
      let functions = allFunctions(360, colatitude);
      for (const [rank, known] of [130321, 4245858180, 276657996079710, Number("22533447959789476680")].entries()) {
        // Moving the derivatives onto the coefficients leaves a plain sum for the engine.
        let c = functions;
        for (let step = 0; step < rank; step++) c = byColatitude(360, c, -1);
        const model = { kind: "surface", name: "squares", maxDegree: 360, c, s: c.map(() => 0) };
        const { fields } = await synthesize(
          gpu().exact,
          model,
          { x: [0], y: [90 - colatitude], z: [0] },
          { functionals: ["surface_value"] },
        );
        expect(Math.abs(fields[0].values[0] / known - 1)).toBeLessThan(1e-11);
        functions = byColatitude(360, functions);
      }
    },
  );

  it.each([0, 45, 80, 89.99])(
    "of the shader's own P̄nm and dP̄nm/dθ hold to 1e-4 at degree 2190, latitude %d°",
    async (latitude) => {
      // Projecting a unit value on one ring reads the functions out.
      const [sin, cos] = [latitude, 90 - latitude].map((angle) => Float64Array.of(Math.sin((angle * Math.PI) / 180)));
      const functions = new Float64Array((2191 * 2192) / 2);
      const onOrder = (m, values, offset) => {
        for (let n = m; n <= 2190; n++) functions[(n * (n + 1)) / 2 + m] = values[offset + 2 * (n - m)];
      };
      const lumped = new Float64Array(4 * 2191).map((_, i) => Number(i % 4 === 0));
      await gpu().projectHarmonics(
        { maxDegree: 2190, rings: { sinLatitude: sin, cosLatitude: cos }, lumped, onOrder },
        {},
      );
      const slopes = byColatitude(2190, functions);
      expect(Math.abs(sumOfProducts(functions, functions) / 4800481 - 1)).toBeLessThan(1e-4);
      expect(Math.abs(sumOfProducts(slopes, slopes) / 5761153257720 - 1)).toBeLessThan(1e-4);
    },
  );
});
