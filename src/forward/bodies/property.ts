/** A body's density or susceptibility as a function of position. */
import type { Points } from "../../data/stations.ts";
import { InputError } from "../../numerics/errors.ts";
import { checkCompaction } from "../depth-law.ts";
import { type Formula, parseFormula } from "./formula.ts";

export interface BodyProperty {
  /** A number, which holds at the body's top, or a formula of position. */
  readonly value: number | string;
  /** Entry k − 1 multiplies the k-th power of the depth below the body's top, in metres, and adds to `value`. */
  readonly depthTerms?: readonly number[];
  /** The sum is multiplied by exp(−depth/compactionDepth); m. */
  readonly compactionDepth?: number;
}

export class Property {
  /** Absent if the value is a number, or comes to one. */
  readonly formula?: Formula;
  /** The value, where there is no formula. */
  readonly number: number = 0;

  /** @param top - the height of the body's top, m */
  constructor(
    readonly given: BodyProperty,
    readonly top: number,
  ) {
    const { value, depthTerms = [], compactionDepth } = given;
    const formula = typeof value === "string" ? parseFormula(value) : undefined;
    if (formula?.axes.size) this.formula = formula;
    else this.number = formula ? formula.evaluate({ x: [0], y: [0], z: [0] }, top)[0] : (value as number);
    if (![this.number, ...depthTerms].every(Number.isFinite)) {
      throw new InputError(`A body's property must be finite, not ${[value, ...depthTerms].join(", ")}.`);
    }
    checkCompaction(compactionDepth, "A body");
  }

  get isUniform(): boolean {
    const { depthTerms = [], compactionDepth } = this.given;
    return !this.formula && !depthTerms.some(Boolean) && !compactionDepth;
  }

  get variesSideways(): boolean {
    return this.formula !== undefined && (this.formula.axes.has("x") || this.formula.axes.has("y"));
  }

  /** Anywhere; not necessarily finite. */
  at(points: Points): Float64Array {
    const { depthTerms = [], compactionDepth } = this.given;
    const values = this.formula?.evaluate(points, this.top) ?? new Float64Array(points.z.length).fill(this.number);
    if (depthTerms.length === 0 && !compactionDepth) return values;
    for (let i = 0; i < values.length; i++) {
      const depth = this.top - points.z[i];
      let extra = 0;
      for (let k = depthTerms.length - 1; k >= 0; k--) extra = (extra + depthTerms[k]) * depth;
      values[i] = (values[i] + extra) * (compactionDepth ? Math.exp(-depth / compactionDepth) : 1);
    }
    return values;
  }

  /** At points of the body. */
  inside(points: Points): Float64Array {
    return this.checked(this.at(points), points);
  }

  checked(values: Float64Array, points: Points): Float64Array {
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i]))
        this.refuse(Number.isNaN(values[i]) ? "is not a number" : "is infinite", points, i);
    }
    return values;
  }

  refuse(fault: string, points: Points, index: number): never {
    const place = (["x", "y", "z"] as const)
      .filter((axis) => this.formula?.axes.has(axis) ?? axis === "z")
      .map((axis) => `${axis} = ${Number(points[axis][index].toFixed(2))} m`);
    throw new InputError(
      `${this.formula ? `The formula "${this.given.value}"` : "The depth law"} ${fault} at ${place.join(", ")}, inside the body. ` +
        "Look for a division by zero, too large a power, or the root or logarithm of a negative number.",
    );
  }
}
