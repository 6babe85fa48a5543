/** Prisms as stacks of rectangles, integrated over depth by Gauss–Legendre. Twin of shaders/prisms.wgsl. */
import { gaussLegendre } from "../../../numerics/gauss-legendre.ts";
import {
  COMPONENT,
  COMPONENT_COUNT,
  type Rectangle,
  rectangleField,
  solidAngle,
} from "../../../numerics/rectangle-field.ts";
import type { PrismJob } from "../../jobs.ts";

const rectangle: Rectangle = { x1: 0, x2: 0, y1: 0, y2: 0, sideX: 0, sideY: 0 };
const slice = new Float64Array(COMPONENT_COUNT);

/** Nodes that reach f64 accuracy on a panel, from its distance to the nearest singularity over its length. */
function nodeCount(ratio: number): number {
  if (ratio < 5) return ratio < 2 ? 14 : 9;
  if (ratio < 300) return ratio < 16 ? 7 : 5;
  return 3;
}

function distanceToOutline({ x1, x2, y1, y2 }: Rectangle): number {
  const outsideX = Math.max(x1, -x2);
  const outsideY = Math.max(y1, -y2);
  return outsideX > 0 && outsideY > 0 ? Math.hypot(outsideX, outsideY) : Math.abs(Math.max(outsideX, outsideY));
}

function densityAt({ densities, densityTerms }: PrismJob, prism: number, relativeDepth: number): number {
  let density = 0;
  for (let k = densityTerms - 1; k >= 0; k--) density = density * relativeDepth + densities[prism * densityTerms + k];
  return density;
}

function addPrism(job: PrismJob, prism: number, x: number, y: number, z: number, field: Float64Array): void {
  const { bounds } = job;
  const at = 6 * prism;
  rectangle.x1 = bounds[at] - x;
  rectangle.x2 = bounds[at + 1] - x;
  rectangle.y1 = bounds[at + 2] - y;
  rectangle.y2 = bounds[at + 3] - y;
  rectangle.sideX = bounds[at + 1] - bounds[at];
  rectangle.sideY = bounds[at + 3] - bounds[at + 2];
  const bottom = bounds[at + 4];
  const top = bounds[at + 5];
  const thickness = top - bottom;
  const level = Math.min(top, Math.max(bottom, z));
  const outline = distanceToOutline(rectangle);
  const shortest = 2 ** -50 * Math.min(rectangle.sideX, rectangle.sideY, thickness);

  // Panels grow away from the level nearest the station, first upward and then downward.
  for (let direction = 1; direction >= -1; direction -= 2) {
    const extent = direction > 0 ? top - level : level - bottom;
    for (let done = 0; done < extent; ) {
      const height = level - z + direction * done;
      const distance = Math.max(shortest, Math.sqrt(height * height + outline * outline));
      const length = Math.min(distance, extent - done);
      const { nodes, weights } = gaussLegendre(nodeCount(distance / length) + (job.densityTerms >> 1));
      for (let node = 0; node < nodes.length; node++) {
        const offset = direction * (done + length * nodes[node]);
        const mass = length * weights[node] * densityAt(job, prism, (top - level - offset) / thickness);
        if (job.verticalOnly) {
          field[COMPONENT.gz] += mass * solidAngle(rectangle, level - z + offset);
        } else {
          rectangleField(rectangle, level - z + offset, slice);
          for (let i = 0; i < COMPONENT_COUNT; i++) field[i] += mass * slice[i];
        }
      }
      done = distance < extent - done ? done + length : extent;
    }
  }

  if (!job.verticalOnly && z >= bottom && z < top) {
    const { x1, x2, y1, y2 } = rectangle;
    const inside = ((Math.sign(x2) - Math.sign(x1)) * (Math.sign(y2) - Math.sign(y1))) / 4;
    field[COMPONENT.tzz] -= 4 * Math.PI * inside * densityAt(job, prism, (top - z) / thickness);
  }
}

export function sumPrisms(job: PrismJob): Float64Array {
  const { x, y, z } = job.stations;
  const fields = new Float64Array(COMPONENT_COUNT * x.length);
  for (let station = 0; station < x.length; station++) {
    const field = fields.subarray(COMPONENT_COUNT * station, COMPONENT_COUNT * (station + 1));
    for (let prism = 0; 6 * prism < job.bounds.length; prism++) {
      addPrism(job, prism, x[station], y[station], z[station], field);
    }
  }
  return fields;
}
