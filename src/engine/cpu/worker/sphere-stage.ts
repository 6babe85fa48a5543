import { gaussLegendre } from "../../../numerics/gauss-legendre.ts";
import { COMPONENT } from "../../../numerics/rectangle-field.ts";
import type { SheetJob } from "../../sphere-jobs.ts";
import type { KernelInstance } from "./kernel-instance.ts";

/** Enough for rounding error on a piece that is as far away as it is long. */
export const MOST_SPHERE_NODES = 14;

/** @returns the arguments of the kernel `useSphere` */
export function storeSphereRules(
  kernels: KernelInstance,
  radius: number,
  tolerance: number,
  verticalOnly: boolean,
  extraNodes = 0,
): number[] {
  const rules = Array.from({ length: MOST_SPHERE_NODES + extraNodes }, (_, i) => gaussLegendre(i + 1)).flatMap(
    ({ nodes, weights }) => [...nodes].flatMap((node, i) => [2 * node - 1, 2 * weights[i]]),
  );
  // n nodes leave an error of about (r + √(1 + r²))^(−2n) at r half-lengths; more for the tensor.
  const accuracy = -Math.log(Math.max(1e-17, tolerance / (verticalOnly ? 5 : 100)));
  const ratios = new Float64Array(MOST_SPHERE_NODES).map((_, i) =>
    i + 1 < MOST_SPHERE_NODES ? Math.sinh(accuracy / (2 * i + 2)) : 0,
  );
  return [radius, tolerance, kernels.store(Float64Array.from(rules)), kernels.store(ratios), Number(verticalOnly)];
}

/** @returns indexed [offset][row][sheet] */
export function tabulateSheets(kernels: KernelInstance, job: SheetJob): Float64Array {
  const { sphereRadius, tolerance, station, offsets, width, edges, heights, kernel } = job;
  const verticalOnly = kernel.every((weight, component) => weight === 0 || component === COMPONENT.gz);
  const count = offsets.length * (edges.length - 1) * heights.length;
  return kernels.scoped(() => {
    kernels.call.useSphere(...storeSphereRules(kernels, sphereRadius, tolerance, verticalOnly));
    const levels = new Float64Array(2 * heights.length).map((_, i) => (i & 2 ? 0 : heights[2 * (i >> 2) + (i & 1)]));
    const cells = [kernels.store(offsets), offsets.length, width, kernels.store(edges), edges.length - 1];
    const sheets = [kernels.store(levels), heights.length, kernels.store(kernel)];
    const table = kernels.allocate(count);
    kernels.call.tabulateSheets(station.y, station.z, ...cells, ...sheets, table);
    return kernels.view(table, count).slice();
  });
}
