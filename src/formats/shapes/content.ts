import type { LengthUnit, TriangleMesh } from "../../data/closed-shapes.ts";

export interface ShapeContent {
  kind: "shape";
  /** In metres, closed and wound outward. The file's warnings tell of any repair. */
  mesh: TriangleMesh;
  /** That of the file's numbers. Any other that the file states is converted, and counts as metres. */
  unit: LengthUnit;
  /** Neither the file nor the user gave the unit, so it is metres, and a warning says so. */
  isUnitAssumed: boolean;
}
