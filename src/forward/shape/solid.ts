import type { TriangleMesh } from "../../data/closed-shapes.ts";
import type { Coefficients } from "../../data/harmonic-model.ts";
import type { Vector } from "../../data/magnetism.ts";
import type { Points } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import type { Task } from "../../numerics/task.ts";
import type { Contacts } from "../kernel.ts";

export interface Sphere {
  readonly centre: Vector;
  readonly radius: number;
}

/** ∫ dm, ∫ r dm and ∫ r ⊗ r dm (row by row), about the centre of a solid's sphere. */
export interface Inertia {
  readonly volume: number;
  readonly mass: number;
  readonly first: readonly number[];
  readonly second: readonly number[];
}

export interface NearRequest {
  readonly stations: Points;
  readonly needsTensor: boolean;
  readonly tolerance: number;
}

export interface NearSums extends Contacts {
  /** `COMPONENT_COUNT` a station, for G = 1. */
  readonly components: Float64Array;
  /** For people to read. */
  readonly method: string;
}

/** A mesh of a surface, and a place on the true surface for each face. */
export interface Skin {
  readonly mesh: TriangleMesh;
  readonly centres: Points;
  /** Outward, three numbers a face. */
  readonly normals: Float64Array;
  readonly areas: Float64Array;
}

/** What the methods need of a checked body of either kind. */
export interface Solid {
  /** It holds all the mass. */
  readonly sphere: Sphere;
  /** The least sphere about the origin that does. */
  readonly brillouinRadius: number;
  /** Far stations are summed like near ones unless there are this many. */
  readonly leastFarStations: number;
  readonly hasTensor: boolean;
  inertia(task: Task): Promise<Inertia>;
  /** ∫ (r/radius)ⁿ P̄nm (cos mλ, sin mλ) dm, about the solid's own sphere or one about the origin. */
  moments(about: Sphere, maxDegree: number, task: Task): Promise<Coefficients>;
  sumNear(engine: Engine, request: NearRequest, task: Task): Promise<NearSums>;
  /** @param faces - about how many, where the body has none of its own */
  skin(faces: number): Skin;
}
