/** When a study can, and when it should, be computed on a sphere. */
import { InputError } from "../../numerics/errors.ts";
import { clamp } from "../geography.ts";
import { fitsFlatFrame, flatLimit, sphereLimit } from "./cells.ts";
import type { StudyFrame } from "./frame.ts";
import { isMagneticStudy, type StudyTerms } from "./request.ts";
import type { Study } from "./study.ts";

/** The outer radius of Hayford's zone O, to which gravity reductions are carried; as an angle, in degrees. */
export const HAYFORD_ARC = 1.4994;

const NO_MAGNETICS = "Magnetic fields are computed only in a flat frame.";

/** Why the study's other geometry is not to be had: the sphere for a flat study, and the plane for a spherical one. */
export function switchObstacle(study: Study): string | undefined {
  if (study.spherical) return flatLimit(study);
  return isMagneticStudy(study) ? NO_MAGNETICS : sphereLimit(study);
}

/** A study that turns magnetic leaves the sphere, if its region lets it. */
export function flatIfMagnetic(study: Study): Study {
  if (!study.spherical || !isMagneticStudy(study)) return study;
  if (fitsFlatFrame(study)) return { ...study, spherical: undefined };
  throw new InputError(`${NO_MAGNETICS} Choose a smaller region first.`);
}

/** Whether an edit is first shown by its effect in the flat frame, which is far quicker than a harmonic expansion. */
export function previewsInPlane({ geometry, harmonic }: StudyTerms): boolean {
  return !!geometry.spherical && !!harmonic && fitsFlatFrame(geometry);
}

/** Of the region's longer side, m. */
export function regionWidth({ bounds: { west, east, south, north } }: StudyFrame): number {
  return Math.max(east - west, north - south);
}

/** How far edge cells carry on over the sphere, in degrees of arc: half the region's width, within limits. */
export function continuedArc(frame: StudyFrame): number {
  return clamp(regionWidth(frame) / frame.metresPerDegree / 2, HAYFORD_ARC, 10);
}

/** Whether curvature is worth a word: it is customary to allow for it beyond Hayford's zones. */
export function isWide(frame: StudyFrame): boolean {
  return regionWidth(frame) >= HAYFORD_ARC * frame.metresPerDegree;
}
