import type { MagneticVector } from "../../data/magnetism.ts";

/** What layers, bodies and imports have in common. */
export interface SourceBase {
  readonly id: number;
  readonly name: string;
  /** CSS colour in the list and the views. */
  readonly colour: string;
  /** Whether its field counts. */
  readonly visible: boolean;
  /** A/m */
  readonly remanence?: MagneticVector;
}

/** How a density contrast changes with the depth below the source's top. */
export interface DepthLaw {
  /** Entry k − 1 multiplies the k-th power of that depth, in metres, and adds to the contrast. */
  readonly depthTerms: readonly number[];
  /** The contrast is multiplied by exp(−depth/compactionDepth); m. */
  readonly compactionDepth?: number;
}

/** A usual decay length of the porosity of clastic sediments, m. */
export const USUAL_COMPACTION_DEPTH = 2500;

/** An id and a name that differ from those of `others`. */
export function identify(name: string, others: readonly SourceBase[]): Pick<SourceBase, "id" | "name"> {
  let free = name;
  for (let copy = 2; others.some((other) => other.name === free); copy++) free = `${name} ${copy}`;
  return { id: Math.max(0, ...others.map(({ id }) => id)) + 1, name: free };
}
