import { faceCount } from "../../data/mesh-faces.ts";
import type { ShapeContent } from "../../formats/shapes/content.ts";
import { measureMesh } from "../../forward/shape/polyhedron/measured-mesh.ts";
import type { Fact } from "../file-facts.ts";

export function shapeFacts({ mesh, unit, isUnitAssumed }: ShapeContent): Fact[] {
  const { box, area, sphere, brillouinRadius, inertia } = measureMesh(mesh);
  const limits = ["West", "East", "South", "North", "Bottom", "Top"];
  return [
    ["vertices", "Vertices", mesh.positions.length / 3],
    ["faces", "Faces", faceCount(mesh)],
    ["fileUnit", "File's unit", isUnitAssumed ? null : unit],
    ["volume", "Volume", inertia.volume, "m³"],
    ["area", "Area", area, "m²"],
    ["meanRadius", "Mean radius", Math.cbrt((3 * inertia.volume) / (4 * Math.PI)), "m"],
    ["brillouinRadius", "Largest radius", brillouinRadius, "m"],
    ...["X", "Y", "Z"].map((axis, i): Fact => {
      return [
        `centre${axis}`,
        `Centroid ${axis.toLowerCase()}`,
        sphere.centre[i] + inertia.first[i] / inertia.volume,
        "m",
      ];
    }),
    ...limits.map((label, i): Fact => [label.toLowerCase(), label, box[i], "m"]),
  ];
}
