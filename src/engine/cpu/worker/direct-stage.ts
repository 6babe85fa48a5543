import { edgeLength, FACE_VALUES } from "../../../data/mesh-faces.ts";
import { gaussLegendre } from "../../../numerics/gauss-legendre.ts";
import { COMPONENT_COUNT } from "../../../numerics/rectangle-field.ts";
import { shortestSide } from "../../direct-sum.ts";
import type { Dipoles, Faces, PointMasses, PrismStack, SumSettings, Zones } from "../../jobs.ts";
import type { KernelInstance } from "./kernel-instance.ts";
import { MOST_SPHERE_NODES, storeSphereRules } from "./sphere-stage.ts";

/** Pairs of Gauss nodes that reach rounding error on a panel as long as its distance. */
const MOST_PAIRS = 7;

export type DirectSources = (PrismStack | PointMasses | Dipoles | Faces) & SumSettings;

/** The least ratio of distance to length for 1, 2, … pairs: n nodes leave an error of (4·ratio)^(−2n). */
function panelRatios(tolerance: number): Float64Array {
  const error = Math.max(1e-18, 1e-3 * tolerance);
  return new Float64Array(MOST_PAIRS).map((_, i) => (i + 1 < MOST_PAIRS ? error ** (-1 / (4 * i + 4)) / 4 : 0));
}

function pairedRules(mostPairs: number): Float64Array {
  const values: number[] = [];
  for (let pairs = 1; pairs <= mostPairs; pairs++) {
    const { nodes, weights } = gaussLegendre(2 * pairs);
    for (let i = 0; i < nodes.length; i += 2) values.push(nodes[i], nodes[i + 1], weights[i], weights[i + 1]);
  }
  return Float64Array.from(values);
}

/** As kernels/faces.ts reads them. An odd last face is paired with a copy that has no normal, and so no field. */
function storeFaces(kernels: KernelInstance, faces: Float64Array): number {
  const [count, each] = [faces.length / FACE_VALUES, FACE_VALUES + 3];
  const lanes = count + (count % 2);
  const at = kernels.allocate(each * lanes);
  const pairs = kernels.view(at, each * lanes);
  for (let face = 0; face < lanes; face++) {
    const from = FACE_VALUES * Math.min(face, count - 1);
    const to = 2 * each * (face >> 1) + (face & 1);
    for (let i = 0; i < FACE_VALUES; i++) pairs[to + 2 * i] = face < count || i < 9 ? faces[from + i] : 0;
    for (let edge = 0; edge < 3; edge++) pairs[to + 2 * (FACE_VALUES + edge)] = edgeLength(faces, from, edge);
  }
  return at;
}

/** Prisms, tesseroids, faces, point masses or dipoles in a worker's memory. */
export class DirectStage {
  readonly #kernels: KernelInstance;
  /** Points the kernel at these sources, and returns it. */
  readonly #select: () => (...values: number[]) => number;

  constructor(kernels: KernelInstance, sources: DirectSources) {
    const { call } = kernels;
    const verticalOnly = Number(sources.verticalOnly);
    this.#kernels = kernels;
    if ("faces" in sources) {
      const [at, contact] = [storeFaces(kernels, sources.faces), sources.contact];
      this.#select = () => {
        call.useFaces(at, contact);
        return call.sumFaces;
      };
      return;
    }
    if ("masses" in sources || "dipoles" in sources) {
      const [rows, each, sum] =
        "dipoles" in sources
          ? [sources.dipoles, 6, call.sumDipoles]
          : [sources.masses, 4, sources.attractionOnly ? call.sumAttractions : call.sumPoints];
      const count = rows.length / each;
      const at = kernels.allocate(rows.length);
      const columns = kernels.view(at, rows.length);
      for (let column = 0; column < each; column++) {
        for (let row = 0; row < count; row++) columns[column * count + row] = rows[each * row + column];
      }
      this.#select = () => {
        call.usePoints(at, count, verticalOnly);
        return sum;
      };
      return;
    }
    const { bounds, densities, densityTerms, shifts, tolerance = 0, sphereRadius } = sources;
    const stack = [kernels.store(bounds), kernels.store(densities), densityTerms];
    const rules = [
      kernels.store(pairedRules(MOST_PAIRS + 1 + (densityTerms >> 2))),
      kernels.store(panelRatios(tolerance)),
    ];
    if (sphereRadius) {
      const extraNodes = 2 + (densityTerms >> 1);
      const sphere = storeSphereRules(kernels, sphereRadius, tolerance, sources.verticalOnly, extraNodes);
      const piece = [kernels.allocate(6), kernels.allocate(densityTerms), densityTerms];
      const levels = kernels.allocate(2 * (MOST_SPHERE_NODES + extraNodes));
      this.#select = () => {
        call.usePrisms(...piece, 0, ...rules, 2 ** -100 * sphereRadius, verticalOnly);
        call.useSphere(...sphere);
        call.useTesseroids(...stack, levels);
        return call.sumTesseroids;
      };
      return;
    }
    const layout = [...stack, shifts ? kernels.store(shifts) : 0, ...rules, 2 ** -50 * shortestSide(sources)];
    this.#select = () => {
      call.usePrisms(...layout, verticalOnly);
      return call.sumPrisms;
    };
  }

  /** @param positions - easting, northing and upward of each station */
  sum(positions: Float64Array, { stationStarts, runStarts, runs }: Zones): Float64Array {
    const kernels = this.#kernels;
    const sumRuns = this.#select();
    const fields = new Float64Array((COMPONENT_COUNT * positions.length) / 3);
    return kernels.scoped(() => {
      const [runsAt, sumsAt] = [kernels.store(runs), kernels.allocate(2 * COMPONENT_COUNT)];
      const lanes = kernels.view(sumsAt, 2 * COMPONENT_COUNT);
      for (let group = 0; group + 1 < stationStarts.length; group++) {
        const [first, count] = [runsAt + 8 * runStarts[group], runStarts[group + 1] - runStarts[group]];
        for (let station = stationStarts[group]; station < stationStarts[group + 1]; station++) {
          for (let i = 0; i < lanes.length; i++) lanes[i] = 0;
          sumRuns(first, count, positions[3 * station], positions[3 * station + 1], positions[3 * station + 2], sumsAt);
          for (let i = 0; i < COMPONENT_COUNT; i++) {
            fields[COMPONENT_COUNT * station + i] = lanes[2 * i] + lanes[2 * i + 1];
          }
        }
      }
      return fields;
    });
  }
}
