/** The mass that moves with the surface, as the layer solvers' series in depth. */
import { greatest, mean, range, sum } from "d3";
import { type CellValues, cellValue, type Layer } from "../../data/layer.ts";
import { toComponents, type Vector } from "../../data/magnetism.ts";
import { type DepthBasis, planDepthBasis } from "../../forward/depth-basis.ts";
import type { Kernel } from "../../forward/kernel.ts";
import { inspectStack } from "../../forward/layer-columns.ts";
import { LayerWeights } from "../../forward/layer-weights.ts";
import { inducedMagnetisation, magneticKernel } from "../../forward/magnetics.ts";
import { InputError } from "../../numerics/errors.ts";
import { type Setup, surfaceOf } from "./setup.ts";

export interface MovingMass {
  readonly kernel: Kernel;
  /** In depth under the nearby stations. */
  readonly basis: DepthBasis;
  /** The change of each cell's depth weights as it rises by 1 m, indexed [cell][term]. */
  readonly rates: Float64Array;
  /** The RMS jump of density or magnetisation across the surface, under the stations. */
  readonly contrast: number;
  /** The surface's mean depth under the stations, m. */
  readonly depth: number;
}

/** Of the series. It only steers the steps: the residual comes from the problem's own forward model. */
const TOLERANCE = 3e-3;
/** −ln of the quadrature's error, which must be far smaller, as nearly equal columns are subtracted. */
const QUADRATURE_ACCURACY = 20;
/** Of a cell's side: half the step of the finite difference. */
const NUDGE = 1e-3;

interface ScalarProperty {
  readonly kernel: Kernel;
  /** The layer with the property as its density. */
  of(layer: Layer): Layer;
}

/** For a magnetic field, the magnetisation along that of the most strongly magnetised layer. */
function scalarProperty({ field, problem: { ambient }, start }: Setup, layers: readonly Layer[]): ScalarProperty {
  if (!field.isMagnetic) return { kernel: field.kernel, of: (layer) => layer };
  if (!ambient)
    throw new InputError(`${field.name} needs the ambient field: its intensity, inclination and declination.`);
  const induced = inducedMagnetisation(ambient);
  const vectors = layers.map(({ susceptibility = 0, remanence }) => {
    const usual = typeof susceptibility === "number" ? susceptibility : (mean(susceptibility, Math.abs) ?? 0);
    return induced.map((part, axis) => usual * part + (remanence?.[axis] ?? 0));
  });
  const [east, north, up] = greatest(vectors, (vector) => Math.hypot(...vector)) ?? induced;
  const length = Math.hypot(east, north, up) || 1;
  const direction: Vector = [east / length, north / length, up / length];
  const along = (vector: Vector = [0, 0, 0]): number => sum(vector, (part, axis) => part * direction[axis]);
  const sensor = typeof field.along === "string" ? toComponents({ ...ambient, intensity: 1 }) : field.along;
  return {
    kernel: magneticKernel(sensor, direction),
    of({ top, bottom, signed, susceptibility = 0, remanence }): Layer {
      const [perUnit, fixed] = [along(induced), along(remanence)];
      return {
        top,
        bottom,
        signed,
        density: start.map((_, cell) => perUnit * cellValue(susceptibility, cell) + fixed),
      };
    },
  };
}

/** Both stacks without the layers that are the same in each, whose depths the series then need not span. */
function changedLayers(one: readonly Layer[], other: readonly Layer[], cellCount: number): Layer[][] {
  const cells = range(cellCount);
  const differ = one.map((layer, index) =>
    (["top", "bottom"] as const).some((side) =>
      cells.some((cell) => !Object.is(cellValue(layer[side], cell), cellValue(other[index][side], cell))),
    ),
  );
  return [one, other].map((layers) => layers.filter((_, index) => differ[index]));
}

export function movingMass(setup: Setup, relief: Float64Array): MovingMass {
  const { problem, stationHeights, coverage, field } = setup;
  const { cells } = problem;
  const side = Math.min(cells.stepX, cells.stepY);
  const [raised, lowered] = [1, -1].map((sign) =>
    surfaceOf(
      setup,
      relief.map((height) => height + sign * NUDGE * side),
    ),
  );
  const moving = changedLayers(problem.layersAt(raised), problem.layersAt(lowered), relief.length);
  const property = scalarProperty(setup, moving[0]);
  const underStations = (heights: CellValues): Float64Array =>
    stationHeights.map((height, cell) => cellValue(heights, cell) - height);
  const stacks = moving.map((layers) =>
    layers.map((layer) => ({
      ...property.of(layer),
      top: underStations(layer.top),
      bottom: underStations(layer.bottom),
    })),
  );
  const heights = inspectStack({ cells, layers: stacks.flat() }) ?? { lowest: -side, highest: 0 };
  const basis = { ...planDepthBasis(heights, 0, side / 2, TOLERANCE), accuracy: QUADRATURE_ACCURACY };
  const [high, low] = stacks.map((layers) => LayerWeights.of({ cells, layers }, basis));
  const rates = high.map((weight, at) => {
    const cell = Math.floor(at / basis.terms);
    const rise = raised[cell] - lowered[cell];
    return rise > 0 ? (weight - low[at]) / rise : 0;
  });
  const jump = (cell: number): number => sum(basis.series, ({ firstTerm }) => rates[cell * basis.terms + firstTerm]);
  const contrast = Math.sqrt(sum(coverage, (share, cell) => share * jump(cell) ** 2));
  if (!(contrast > 1e-6)) {
    const lacking = field.isMagnetic ? "magnetisation" : "density";
    throw new InputError(
      `The ${lacking} does not change across this surface under the stations, so moving it changes no field. Give the layer a contrast with what lies beyond the surface.`,
    );
  }
  const depth = sum(coverage, (share, cell) => share * Math.abs(stationHeights[cell] - raised[cell]));
  return { kernel: property.kernel, basis, rates, contrast, depth };
}
