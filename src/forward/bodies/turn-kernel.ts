import { COMPONENT, COMPONENT_COUNT } from "../../numerics/rectangle-field.ts";
import type { Kernel } from "../kernel.ts";
import type { Frame } from "./frame.ts";

/** The tensor's components, each with its two axes. */
const TENSOR = [
  [COMPONENT.txx, 0, 0],
  [COMPONENT.tyy, 1, 1],
  [COMPONENT.tzz, 2, 2],
  [COMPONENT.txy, 0, 1],
  [COMPONENT.txz, 0, 2],
  [COMPONENT.tyz, 1, 2],
] as const;

/** The kernel that gives the same value from the components on a frame's axes. */
export function turnKernel(kernel: Kernel, { axes }: Frame): Kernel {
  const turned = new Float64Array(COMPONENT_COUNT);
  turned[COMPONENT.v] = kernel[COMPONENT.v];
  for (const [k, axis] of axes.entries()) {
    turned[COMPONENT.gx + k] = axis.reduce((sum, share, i) => sum + share * kernel[COMPONENT.gx + i], 0);
  }
  for (const [to, k, l] of TENSOR) {
    for (const [from, i, j] of TENSOR) {
      turned[to] += kernel[from] * (axes[k][i] * axes[l][j] + (k === l ? 0 : axes[l][i] * axes[k][j]));
    }
  }
  return turned;
}
