import { extent, format } from "d3";
import { meshShape } from "../../../data/voxels.ts";
import { changeVoxels, type VoxelLayout } from "../../../project/invert/voxels/choices.ts";
import type { VoxelRequest } from "../../../project/invert/voxels/method.ts";
import { PROPERTIES } from "../../../project/study/layers.ts";
import type { FigureSource } from "../../figure/figure.ts";
import { cellView } from "../cell-view.ts";
import { runWords } from "../convergence.ts";
import type { MethodContext, MethodPage } from "../method-page.ts";
import { voxelPanels } from "./panels.ts";

export type VoxelContext = MethodContext<VoxelRequest, VoxelLayout, Float64Array>;

function modelFacts({ run }: VoxelContext): Record<string, string> {
  if (!run.shown.value) return {};
  const { request, overview, progress } = run.shown.value;
  const { mesh, property } = overview.layout;
  const rock = progress.picture.filter(Number.isFinite);
  // A bound of zero is the host rock, and holds nothing back.
  const held = rock.filter((value) => value !== 0 && request.bounds.includes(value)).length;
  const range = extent(rock).map((value = 0) => format(".3~r")(value));
  return {
    Values: `${range.join(" to ")} ${PROPERTIES[property].unit}`,
    Cells: meshShape(mesh).join(" × "),
    "At a bound": `${format(".2~r")((100 * held) / rock.length)} % of them`,
  };
}

export function voxelPage(context: VoxelContext): MethodPage {
  const view = cellView(context, ({ mesh, property, start }, values = start) => {
    const { label: quantity, unit } = PROPERTIES[property];
    return { mesh, values, quantity, unit };
  });
  const figures = (): Record<string, FigureSource> => {
    const [draw, shown] = [view.painter(), context.run.shown.value];
    return draw && shown ? { "3-D view": { ...runWords(shown), name: "voxel model", title: "Voxel model", draw } } : {};
  };
  return {
    panels: voxelPanels(context),
    view,
    figures,
    note: "Depth and sharpness come as much from the bounds, the norm and the depth weighting as from the data.",
    facts: () => modelFacts(context),
    wants: (entry) => entry.kind === "voxels" && !entry.range,
    take: (entries) => void context.editor.apply(changeVoxels({ mesh: entries.at(-1)?.id })),
  };
}
