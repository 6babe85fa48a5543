/** What the user should know of a study on the sphere. */
import { max } from "d3";
import { fitsFlatFrame } from "../../../study/cells.ts";
import { FIRST_CRUSTAL_DEGREE } from "../../../study/study.ts";
import type { StudyModel } from "../model.ts";
import { marginOnSphere } from "./on-sphere.ts";

/** The steps that work station by station, or on the sphere. The others work in the plane. */
const STEPS_OF_ANY_REGION = ["disturbance", "bouguer"];

/** Up to this degree an edit takes seconds at most. */
const QUICK_DEGREE = 720;

export function sphereConventions({ frame, terms, continueEdges, layers, areas }: StudyModel): Record<string, string> {
  const { harmonic, isEarth, geometry } = terms;
  const margin = marginOnSphere(frame, continueEdges && layers.length > 0);
  const { stepX, stepY } = frame.cells;
  const reach = Math.max(margin.west.reach * stepX, margin.south.reach * stepY, margin.north.reach * stepY);
  return {
    ...(geometry.frame === "local" && {
      axes: "easting and northing are laid on the sphere as arcs from the region's centre; east, north and down are each station's own",
    }),
    ...(reach > 0 && { edges: `the edge cells of layers carry on for ${Math.round(reach / 1000)} km` }),
    ...(harmonic && {
      band: `degrees ${harmonic.band.minDegree} to ${harmonic.band.maxDegree} of both the model and the sources`,
    }),
    ...(harmonic &&
      isEarth && {
        figure:
          "the sphere stands for the ellipsoid: the model is taken at the same height above that, at geodetic latitudes",
      }),
    ...(areas && { weights: "the offset, the RMS and the fit weigh each node by its area" }),
  };
}

export function sphereWarnings({ terms, layers }: StudyModel): string[] {
  const { harmonic, height, geometry, observed } = terms;
  const isWide = !fitsFlatFrame(geometry);
  const surfaces = layers.flatMap(({ top, bottom, spec }) => (spec.signed ? [top, bottom] : [top]));
  const highest = harmonic && max(surfaces, (heights) => (typeof heights === "number" ? heights : max(heights)));
  const steps = observed.kind === "survey" ? observed.steps : [];
  return [
    highest !== undefined &&
      highest > height &&
      `The layers rise to ${Math.round(highest)} m, above the stations at ${height} m. A harmonic series holds only outside the masses, so raise the height.`,
    harmonic &&
      isWide &&
      harmonic.band.minDegree < FIRST_CRUSTAL_DEGREE &&
      "Degrees 0 to 2 are the body's mass, its centre and its flattening, which crustal layers do not explain. Start from degree 3 to leave them out of both fields.",
    harmonic &&
      harmonic.band.maxDegree > QUICK_DEGREE &&
      `Expanding the sources to degree ${harmonic.band.maxDegree} takes a while after each edit. Half the degree is about eight times quicker.`,
    isWide &&
      steps.some(({ kind }) => !STEPS_OF_ANY_REGION.includes(kind)) &&
      "Grids, regionals and filters are computed in a plane, which distorts a region this wide.",
  ].filter((warning) => typeof warning === "string");
}
