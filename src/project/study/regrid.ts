import type { Region } from "../../data/grid.ts";
import { moveShape, shapeBounds } from "../../forward/bodies/shapes.ts";
import { mapNodes } from "../geography.ts";
import { fitCells, fitsFlatFrame, lineWithin, middleSection, nearRegion } from "./cells.ts";
import { contains, StudyFrame } from "./frame.ts";
import { mapProperties } from "./layers.ts";
import { valueIn } from "./section.ts";
import { FIRST_CRUSTAL_DEGREE, type Study } from "./study.ts";

/**
 * Moves a study onto other cells. Bodies and what was painted stay where they were on the ground.
 *
 * @param radius - of the body, m
 */
export function regrid(study: Study, region: Region, cellSize?: number, radius?: number): Study {
  const geometry = fitCells(study, region, cellSize);
  const [before, after] = [new StudyFrame(study, radius), new StudyFrame(geometry, radius)];
  const layers = study.layers.map((layer) =>
    mapProperties(layer, ({ painted, ...property }) => {
      if (!painted) return property;
      const moved = mapNodes(after.nodes, (x, y) => {
        const position = nearRegion(study, { x, y });
        return contains(study.region, position) ? valueIn(before, before.nodes, painted, position) : 0;
      });
      return moved.some((value) => value !== 0) ? { ...property, painted: Float32Array.from(moved) } : property;
    }),
  );
  // The origin of a geographic study's plane moves with its region.
  const bodies = study.bodies.map((body) => {
    const { west, east, south, north } = shapeBounds(body.shape);
    const [fromX, fromY] = [(west + east) / 2, (south + north) / 2];
    const [toX, toY] = after.toMetres(nearRegion(geometry, before.fromMetres(fromX, fromY)));
    return study.frame === "local" ? body : { ...body, shape: moveShape(body.shape, [toX - fromX, toY - fromY, 0]) };
  });
  const section = lineWithin(geometry, study.section) ?? middleSection(geometry);
  const turnsWide =
    fitsFlatFrame(study) && !fitsFlatFrame(geometry) && (study.maxDegree ?? Infinity) >= FIRST_CRUSTAL_DEGREE;
  const minDegree = turnsWide ? Math.max(study.minDegree, FIRST_CRUSTAL_DEGREE) : study.minDegree;
  return { ...study, ...geometry, layers, bodies, section, minDegree };
}
