/** Interface inversion in the project: which surface of which layer is fitted, and what is known of each. */
import type { InterfaceSettings } from "../../../inversion/interface/problem.ts";
import type { Edit, Project } from "../../project.ts";
import type { LayerSpec } from "../../study/layers.ts";
import { isMagneticStudy } from "../../study/request.ts";
import type { Study } from "../../study/study.ts";
import { changeInversion } from "../inversion.ts";

export type Side = "top" | "bottom";

export interface Surface {
  /** The layer's id. */
  readonly layer: number;
  readonly side: Side;
}

/** Its control points are positions of the study. */
export interface SurfaceFit extends Surface, InterfaceSettings {}

export interface InterfaceChoices {
  /** Absent, or where that layer is not ticked: the usual surface of the last layer that is. */
  readonly chosen?: Surface;
  /** Those that have settings of their own. */
  readonly surfaces: readonly SurfaceFit[];
}

const isSame = (one: Surface, other: Surface): boolean => one.layer === other.layer && one.side === other.side;

/** The top of a magnetic basement, and of a terrain, whose bottom is only sea level. Else the bottom. */
function usualSide(study: Study, { signed, top, bottom }: LayerSpec): Side {
  const isTerrain = top.base === "land" && bottom.base === "level";
  return !signed && (isMagneticStudy(study) || isTerrain) ? "top" : "bottom";
}

/** The surface of this layer that was last chosen, or else its usual one, with its settings. */
export function fitOfLayer({ inversion }: Project, study: Study, layer: LayerSpec): SurfaceFit {
  const { chosen, surfaces = [] } = inversion?.interface ?? {};
  const surface = chosen?.layer === layer.id ? chosen : { layer: layer.id, side: usualSide(study, layer) };
  return surfaces.find((fit) => isSame(fit, surface)) ?? surface;
}

/** Undefined without a ticked layer. */
export function chosenFit(project: Project): SurfaceFit | undefined {
  const { study, inversion } = project;
  const ticked = study?.layers.filter(({ visible }) => visible);
  const layer = ticked?.find(({ id }) => id === inversion?.interface?.chosen?.layer) ?? ticked?.at(-1);
  return study && layer && fitOfLayer(project, study, layer);
}

export function chooseSurface({ layer, side }: Surface): Edit {
  return (project) => {
    const { chosen, surfaces = [] } = project.inversion?.interface ?? {};
    if (project.inversion?.method === "interface" && chosen && isSame(chosen, { layer, side })) return project;
    return changeInversion({ method: "interface", interface: { surfaces, chosen: { layer, side } } })(project);
  };
}

export function setFit(fit: SurfaceFit): Edit {
  return (project) => {
    const choices = project.inversion?.interface;
    const others = choices?.surfaces.filter((known) => !isSame(known, fit)) ?? [];
    return changeInversion({ interface: { ...choices, surfaces: [...others, fit] } })(project);
  };
}
