import type { FieldResult } from "../../data/field.ts";
import type { GridNodes } from "../../data/grid.ts";
import type { Layer } from "../../data/layer.ts";
import type { Engine } from "../../engine/engine.ts";
import type { Task } from "../../numerics/task.ts";
import { type GravityField, gravityField } from "../fields.ts";
import { usesTensor } from "../kernel.ts";
import { type HeightRange, inspectStack } from "../layer-columns.ts";
import { roomToDrag } from "../layer-solver.ts";
import { LayerWeights } from "../layer-weights.ts";
import { describeSphere, forwardSphere } from "./forward-sphere.ts";
import { ParallelConvolution, sphereBasis } from "./parallels.ts";
import { checkSphericalSource } from "./tesseroid-stack.ts";

export interface SphereGeometry {
  /** The cells' centres, which are also the stations; degrees. */
  readonly cells: GridNodes;
  /** Of the stations, m. */
  readonly height: number;
  readonly radius: number;
  /** "g_z" by default. */
  readonly field?: string;
}

/** This bound on the depth series is cautious: errors come out some ten times smaller. */
const TOLERANCE = 1e-4;
const QUADRATURE_TOLERANCE = 1e-5;

/** The field of layers on a sphere that are being edited. Kernel spectra are kept, so an edit costs only products. */
export class SphereSolver {
  readonly #engine: Engine;
  readonly #geometry: SphereGeometry;
  readonly #field: GravityField;
  #prepared?: { range: HeightRange; convolution: ParallelConvolution; weights: LayerWeights };

  constructor(engine: Engine, geometry: SphereGeometry) {
    this.#engine = engine;
    this.#geometry = geometry;
    this.#field = gravityField(geometry.field ?? "g_z");
  }

  /** Calls must not overlap, and arrays once passed must not be changed. */
  async solve(layers: readonly Layer[], task: Task = {}): Promise<FieldResult> {
    const { cells, height, radius } = this.#geometry;
    const { name, unit, kernel } = this.#field;
    const [source, stations] = [{ kind: "layers", cells, layers } as const, { ...cells, height }];
    checkSphericalSource(source, radius);
    const needed = inspectStack(source);
    if (!needed || (usesTensor(kernel) && needed.lowest <= height && height <= needed.highest)) {
      return forwardSphere(this.#engine, [source], stations, { fields: [name], radius, tolerance: TOLERANCE, ...task });
    }
    let held = this.#prepared;
    if (!held || needed.lowest < held.range.lowest || needed.highest > held.range.highest) {
      this.dispose();
      const roomy = roomToDrag(needed, layers, height);
      const range = { ...roomy, lowest: Math.max(roomy.lowest, -radius) };
      const geometry = { cells, stations, radius, tolerance: QUADRATURE_TOLERANCE };
      const basis = sphereBasis(geometry, range, usesTensor(kernel) ? TOLERANCE / 100 : TOLERANCE);
      const convolution = new ParallelConvolution(this.#engine, geometry, basis, kernel, true);
      held = { range, convolution, weights: new LayerWeights(cells, basis) };
      this.#prepared = held;
    }
    held.weights.update(layers);
    const values = await held.convolution.apply(held.weights.values, task);
    const method = "tesseroids, by FFTs along longitude with a series in depth";
    return {
      fields: [{ name, unit, values }],
      conventions: {
        ...describeSphere([this.#field], radius),
        height: `${height} m`,
        method,
        engine: this.#engine.label,
      },
      warnings: needed.highest > height ? [`Some layers rise above the stations, at ${height} m.`] : [],
    };
  }

  dispose(): void {
    this.#prepared?.convolution.dispose();
    this.#prepared = undefined;
  }
}
