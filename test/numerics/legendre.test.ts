import { describe, expect, it } from "vitest";
import { highestSignificantOrder, legendreColumn } from "../../src/numerics/legendre.ts";
import { peak } from "../support/measures.ts";

describe("Legendre columns", () => {
  it("give the closed forms of degree 2", () => {
    const [t, u] = [Math.sin(-0.7), Math.cos(-0.7)];
    const known = [(Math.sqrt(5) * (3 * t * t - 1)) / 2, Math.sqrt(15) * t * u, (Math.sqrt(15) * u * u) / 2];
    for (const [order, value] of known.entries()) {
      const column = new Float64Array(3);
      legendreColumn(order, 2, t, u, column);
      expect(column[2]).toBeCloseTo(value, 14);
    }
  });

  it.each([360, 2190, 10800])("are negligible past the highest significant order at degree %i", (degree) => {
    for (const latitude of [15, 30, 45, 60, 80, 89, 89.9, 89.99]) {
      const [t, u] = [Math.sin((latitude * Math.PI) / 180), Math.cos((latitude * Math.PI) / 180)];
      const order = highestSignificantOrder(degree, u) + 1;
      if (order > degree) continue;
      const column = new Float64Array(degree + 1);
      legendreColumn(order, degree, t, u, column);
      expect(peak(column), `${latitude}°`).toBeLessThan(1e-15);
    }
  });
});
