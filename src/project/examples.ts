import { isEarth } from "../geodesy/ellipsoid.ts";
import { BUILT_IN_EARTH } from "./built-in.ts";
import { activeModel, type Edit } from "./project.ts";
import { createLayers } from "./study/layers.ts";
import { createStudy } from "./study/study.ts";

export interface Example {
  readonly title: string;
  /** What to try first. */
  readonly hint: string;
  /** The workspace that shows it. */
  readonly workspace: string;
  readonly open: Edit;
}

export const EXAMPLES: readonly Example[] = [
  {
    title: "Central Andes: find the crustal root",
    hint: "Drag the Moho down under the mountains and up under the ocean, and watch the residual fade.",
    workspace: "model",
    open: (project) => {
      const model = activeModel(project);
      return {
        ...project,
        activeModel: model && isEarth(model) ? model.id : BUILT_IN_EARTH.id,
        study: createStudy(
          { west: -75, east: -61, south: -28, north: -18 },
          createLayers(["terrain", "water", "moho"]),
        ),
      };
    },
  },
];
