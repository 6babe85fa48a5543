/**
 * Gravity and magnetism alike are weighted sums of the ten derivatives of ∫ p/r, for some scalar property p.
 * A method therefore computes kernels of one property, and knows nothing of fields and units.
 */
import type { Stations } from "../data/stations.ts";
import { COMPONENT, COMPONENT_COUNT } from "../numerics/rectangle-field.ts";

/** A weight for each entry of `COMPONENT`. Within the mass the tensor's trace is −4πp. */
export type Kernel = Float64Array;

export interface KernelRequest {
  readonly stations: Stations;
  readonly kernels: readonly Kernel[];
  /** The error that a faster method may leave, as a share of the field's peak. 0 asks for the best there is. */
  readonly tolerance: number;
  /** Absent: whichever is the better. */
  readonly method?: "direct" | "fft";
}

/** Indices of the stations that touch the mass. */
export interface Contacts {
  readonly buried: readonly number[];
  /** On a side or an edge, where the tensor jumps or is infinite. The values there may be anything. */
  readonly singular: readonly number[];
}

export interface KernelSums extends Contacts {
  /** For each kernel, one a station. */
  readonly values: Float64Array[];
  /** For people to read. */
  readonly method: string;
  readonly warnings?: readonly string[];
}

export function singleKernel(component: number, weight = 1): Kernel {
  const kernel = new Float64Array(COMPONENT_COUNT);
  kernel[component] = weight;
  return kernel;
}

export function usesTensor(kernel: Kernel): boolean {
  return kernel.some((weight, component) => weight !== 0 && component >= COMPONENT.txx);
}

export function isVertical(kernel: Kernel): boolean {
  return kernel.every((weight, component) => weight === 0 || component === COMPONENT.gz);
}

const AXES = Object.keys(COMPONENT).map((name) => name.slice(1));

/** The kernel that gives, from the components at a place, this one's value at the mirrored place. */
export function mirrored(kernel: Kernel, axis: "x" | "y"): Kernel {
  return kernel.map((weight, component) => (AXES[component].split(axis).length === 2 ? -weight : weight));
}

/** 1 if the kernel is even along an axis, −1 if it is odd, and 0 if it is neither. */
export function parityAlong(kernel: Kernel, axis: "x" | "y"): number {
  const image = mirrored(kernel, axis);
  return [1, -1].find((sign) => image.every((weight, component) => weight === sign * kernel[component])) ?? 0;
}

export function weigh(kernel: Kernel, components: Float64Array, at = 0): number {
  let sum = 0;
  for (let i = 0; i < COMPONENT_COUNT; i++) if (kernel[i] !== 0) sum += kernel[i] * components[at + i];
  return sum;
}

/** @param components - `COMPONENT_COUNT` a station */
export function weighAll(kernels: readonly Kernel[], components: Float64Array): Float64Array[] {
  const count = components.length / COMPONENT_COUNT;
  return kernels.map((kernel) =>
    new Float64Array(count).map((_, station) => weigh(kernel, components, COMPONENT_COUNT * station)),
  );
}
