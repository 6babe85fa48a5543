import { detailNodes } from "../../project/evaluation/view-grid.ts";
import type { App } from "../app.ts";
import { placeName } from "../format.ts";
import { contentOf, type MapContent } from "../map/map-content.ts";
import { PROJECTIONS } from "../map/projections.ts";
import type { FigureSource } from "./figure.ts";
import { drawMap, layOut, type MapScene } from "./map-drawing.ts";

/** What a reader cannot tell from the picture. */
function describeMap({ fieldView: view }: App): string {
  const { projection, camera } = view.world;
  const isGlobe = projection.value === "globe";
  const hasRelief = isGlobe && view.relief.value > 0 && camera.value.zoom < 2.5 && view.content.value?.whole.shape;
  return [
    `${isGlobe ? "Orthographic" : PROJECTIONS[projection.value].label} projection`,
    hasRelief && "with the field's broad shape as exaggerated relief",
    view.shading.value > 0 && `shaded from azimuth ${view.sunAzimuth.value}°`,
    view.contours.shown.value?.interval && view.contours.description.value?.replace(/ \(zoom.*/, ""),
    view.markedPlace.value && `a ring at ${placeName(view.markedPlace.value)}`,
    view.stations.value && "stations as dots",
    view.layers.value.coasts.length > 0 && "coastlines from Natural Earth",
  ]
    .filter(Boolean)
    .join(", ");
}

/** The map or globe as it is shown now; nothing while there is none. */
export function mapFigure(app: App): FigureSource | undefined {
  const { bench, field, fieldView: view } = app;
  const [whole, shown, look] = [field.whole.answer.value, view.content.value, view.look.value];
  const [lens, region] = [view.world.lens.value, view.world.visible.value];
  if (!whole || !shown || !look || !lens || !region) return undefined;
  const scene: MapScene = { lens, region, look, layers: { ...view.layers.value, trackCursor: undefined } };
  const map = describeMap(app);
  const figureOf = (content: MapContent): FigureSource => ({
    name: [...new Set([content.name, content.title])].join(" "),
    title: content.title,
    subtitle: content.subtitle,
    notes: { ...content.conventions, map },
    draw: (width, density) => drawMap(view.world, scene, content, width, density),
  });
  return {
    ...figureOf(shown),
    async refine(width, density, task): Promise<FigureSource> {
      const { request } = whole.input;
      const pixelSize = lens.pixelSize / layOut(scene, width, density).dots;
      const nodes =
        request.model.kind !== "grid" && detailNodes({ region, pixelSize }, request.settings.maxDegree ?? 0);
      if (!nodes || nodes.stepY >= (shown.detail ?? shown.whole).nodes.stepY) return figureOf(shown);
      const output = await bench.compute.run("picture", { ...request, nodes }, task);
      return figureOf(contentOf(whole, { input: { ...whole.input, nodes }, output }));
    },
  };
}
