/** Sources on a sphere. Longitudes and spherical latitudes are degrees; heights are metres above the sphere. */
import type { Layers } from "./sources.ts";

export interface Tesseroids {
  readonly kind: "tesseroids";
  /** West, east, south, north, bottom and top of each. East may exceed 180, or lie west of west across the date line. */
  readonly bounds: Float64Array;
  /** At each one's top, kg/m³. */
  readonly density: Float64Array;
  /** Array k − 1 holds each one's factor of the k-th power of the depth below its top, in metres. */
  readonly depthTerms?: readonly Float64Array[];
}

/** The cells of layers are in degrees here. Those that reach past a pole end there. */
export type SphericalSource = Tesseroids | Layers;
