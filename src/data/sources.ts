/** What a forward model is made of. Densities are contrasts in kg/m³, susceptibilities SI, remanence A/m. */
import type { LayerStack } from "./layer.ts";
import type { Vector } from "./magnetism.ts";
import type { Shape } from "./shapes.ts";
import type { VoxelMesh } from "./voxels.ts";

export interface Prisms {
  readonly kind: "prisms";
  /** West, east, south, north, bottom and top of each, m. */
  readonly bounds: Float64Array;
  /** At each prism's top. */
  readonly density?: Float64Array;
  /** Array k − 1 holds each prism's factor of the k-th power of the depth below its top, in metres. */
  readonly depthTerms?: readonly Float64Array[];
  /** The density is multiplied by exp(−depth/compactionDepth); m. */
  readonly compactionDepth?: number;
  readonly susceptibility?: Float64Array;
  /** East, north and up of each: magnetisation that does not depend on the ambient field. */
  readonly remanence?: Float64Array;
}

export interface Layers extends LayerStack {
  readonly kind: "layers";
}

/** Values run west to east, then south to north, then upward. NaN marks air. */
export interface Voxels {
  readonly kind: "voxels";
  readonly mesh: VoxelMesh;
  readonly density?: Float64Array;
  readonly susceptibility?: Float64Array;
  /** Of every cell whose susceptibility, or else density, is neither 0 nor NaN. */
  readonly remanence?: Vector;
}

export interface Body {
  readonly kind: "body";
  readonly shape: Shape;
  /** A number, which holds at the body's top, or a formula of position. */
  readonly density?: number | string;
  /** Entry k − 1 multiplies the k-th power of the depth below the body's top, in metres, and adds to `density`. */
  readonly depthTerms?: readonly number[];
  /** The density is multiplied by exp(−depth/compactionDepth); m. */
  readonly compactionDepth?: number;
  /** A number, or a formula of position. */
  readonly susceptibility?: number | string;
  readonly remanence?: Vector;
}

export type ForwardSource = Prisms | Layers | Voxels | Body;
