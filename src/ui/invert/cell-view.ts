import { computed } from "@preact/signals-core";
import { shapeMesh } from "../../forward/bodies/shapes.ts";
import type { SceneSurface } from "../model/block/block-scene.ts";
import { type Volume, type VolumeView, volumeView } from "../model/block/volume-view.ts";
import { planeOf } from "../model/maps/study-scene.ts";
import type { MethodContext } from "./method-page.ts";

/** Of the study's unticked bodies, which the model can be compared with. */
const OUTLINE_OPACITY = 0.2;

/**
 * A model of cells, among the stations.
 *
 * @param modelOf - before a run it has no picture, and gives the model that one would start from
 */
export function cellView<Request, Layout, Picture>(
  { app, editor, run }: MethodContext<Request, Layout, Picture>,
  modelOf: (layout: Layout, picture: Picture | undefined) => Volume["model"],
  startsSliced = true,
): VolumeView {
  const overview = computed(() => run.shown.value?.overview ?? run.overview.value);
  const bodies = computed(() => editor.study.value?.bodies);
  const surfaces = computed(() =>
    (bodies.value ?? []).flatMap(({ name, colour, shape, visible }): SceneSurface[] =>
      visible ? [] : [{ name, colour, form: shapeMesh(shape), opacity: OUTLINE_OPACITY }],
    ),
  );
  const stations = computed(() => {
    const data = overview.value?.data;
    return data && { ...data.stations, isGrid: data.isGrid };
  });
  const volume = (): Volume | undefined => {
    const [frame, layout] = [editor.frame.value, overview.value?.layout];
    if (!frame || !layout) return undefined;
    const model = modelOf(layout, run.shown.value?.progress.picture);
    return { plane: planeOf(frame), model, surfaces: surfaces.value, stations: stations.value };
  };
  return volumeView(app.bench.activities, volume, startsSliced);
}
