/** What the user should know of a computed field. */
import { cellValue } from "../../../data/layer.ts";
import { describeReference } from "../../study/reference.ts";
import { resolveProperty } from "../../study/resolve-layers.ts";
import type { Solution } from "../../study/results.ts";
import { solidOfEntry } from "./forward-parts.ts";
import type { StudyModel } from "./model.ts";
import type { PartField } from "./part-field.ts";
import { sphereConventions, sphereWarnings } from "./sphere/sphere-notes.ts";

/** m */
const HIGHEST_PEAK = 9000;

function layerWarnings({ layers, frame, terms, ground }: StudyModel): string[] {
  const count = frame.cells.columns * frame.cells.rows;
  return layers.flatMap(({ spec, top, bottom, density, susceptibility }) => {
    let [gaps, filled] = [0, 0];
    for (let cell = 0; cell < count; cell++) {
      const thickness = cellValue(top, cell) - cellValue(bottom, cell);
      if (Number.isNaN(thickness + cellValue(terms.ambient ? susceptibility : density, cell))) gaps++;
      else if (thickness !== 0) filled++;
    }
    const needsRelief = [spec.top, spec.bottom].some(({ base }) => ["topography", "land", "airy"].includes(base));
    const followsGrid = spec.top.base === "grid" || spec.bottom.base === "grid";
    const isTooHigh = [spec.top, spec.bottom].some((surface) => {
      const heights = surface.base === "grid" && terms.isEarth ? resolveProperty(surface, ground, Infinity) : 0;
      return typeof heights !== "number" && heights.some((height) => height > HIGHEST_PEAK);
    });
    return [
      isTooHigh &&
        `${spec.name} follows a grid that rises above any mountain. If that holds depths, set "Top grid holds" or "Bottom grid holds" to Depths.`,
      needsRelief &&
        terms.observed.kind === "survey" &&
        terms.observed.heightDatum === "ellipsoid" &&
        `${spec.name} follows heights above sea level, but the stations' are above the ellipsoid. Shift it by the geoid's height.`,
      gaps > 0 && `${spec.name} holds nothing in ${gaps} of ${count} cells, where a grid that it follows has no value.`,
      needsRelief &&
        !terms.terrain &&
        !frame.isOnGlobe &&
        `${spec.name} follows the topography, which is 0 until the study has a terrain grid or a coordinate system.`,
      followsGrid &&
        filled === 0 &&
        `${spec.name} has no thickness anywhere. Check its place in the stack, and that "Bottom grid holds" says Depths for a grid of depths.`,
    ].filter((warning) => warning !== false);
  });
}

function importWarnings(model: StudyModel): string[] {
  const {
    request,
    frame: { bounds },
  } = model;
  return request.imports.flatMap(({ name, data, visible }) => {
    const solid = visible ? solidOfEntry(model, data) : undefined;
    if (!solid) return [];
    const boxes =
      solid.kind === "prisms"
        ? solid.bounds
        : [solid.mesh.x, solid.mesh.y].flatMap((edges) => [edges[0], edges[edges.length - 1]]);
    for (let at = 0; at < boxes.length; at += 6) {
      if (
        boxes[at] < bounds.east &&
        boxes[at + 1] > bounds.west &&
        boxes[at + 2] < bounds.north &&
        boxes[at + 3] > bounds.south
      )
        return [];
    }
    return [`${name} lies wholly outside the region. Check that it is in the study's coordinates.`];
  });
}

export function notesOf(
  model: StudyModel,
  { buried, singular, conventions, warnings }: PartField,
): Pick<Solution, "conventions" | "warnings"> {
  const { values, ambient } = model.observation;
  const contacts = [
    buried.length > 0 &&
      `${buried.length} of ${values.length} stations lie inside a source. Their values are those within the rock.`,
    singular.length > 0 &&
      `${singular.length} of ${values.length} stations lie on a source's side or edge, where this field has no value. They are left out of the misfit.`,
  ].filter((warning) => warning !== false);
  const edges = model.continueEdges
    ? "continued: the edge cells of layers carry on far past the region"
    : "the layers end at the region's edge";
  const [{ spherical }, { reference }] = [model.terms.geometry, model.request];
  return {
    conventions: {
      ...conventions,
      ...(model.layers.length > 0 && !spherical && { edges: conventions.edges ?? edges }),
      ...(spherical && sphereConventions(model)),
      ...(reference && !ambient && { reference: `${describeReference(reference)}, taken off the layers` }),
      ...(ambient && { "ambient source": ambient.source }),
    },
    warnings: [
      ...layerWarnings(model),
      ...importWarnings(model),
      ...(spherical ? sphereWarnings(model) : []),
      ...warnings,
      ...contacts,
    ],
  };
}
