import { computed, effect, untracked } from "@preact/signals-core";
import { isEarth } from "../../geodesy/ellipsoid.ts";
import type { FieldImage } from "../../project/compute/field-image.ts";
import type { GridEntry } from "../../project/entry-types.ts";
import type { DataEvaluation } from "../../project/evaluation/data-evaluation.ts";
import { straddlesZero } from "../../project/summary.ts";
import type { App } from "../app.ts";
import { angle } from "../format.ts";
import type { MapContent } from "../map/map-content.ts";

function gridContent(grid: GridEntry, image: FieldImage): MapContent {
  const { id, name, source, quantity, unit = "", columns, rows, stepY, radius } = grid;
  return {
    key: id,
    title: quantity ?? name,
    subtitle: [quantity && name, `${columns} × ${rows} nodes`, `${angle(stepY)} grid`].filter(Boolean).join(" · "),
    name,
    unit,
    signed: straddlesZero(image.summary),
    whole: image,
    isEarth: isEarth({ radius }),
    radius,
    conventions: { source },
  };
}

/** Puts a geographic grid or stations on the map while they are shown, and turns the map to them. */
export function showDataOnMap({ bench, field, fieldView }: App, data: DataEvaluation): void {
  const stations = computed(() =>
    data.stations.value?.input.frame === "geographic" ? data.stations.value : undefined,
  );
  // The picture on the screen decides, so that it keeps its own caption until the next is ready.
  const grid = computed(() => {
    const entry = bench.project.value.data.find(({ id }) => id === field.whole.answer.value?.input.request.model.id);
    return entry?.kind === "grid" ? entry : undefined;
  });
  effect(() => {
    const image = field.whole.answer.value?.output.image;
    fieldView.grid.value = grid.value && image && gridContent(grid.value, image);
    fieldView.stations.value = stations.value?.output;
  });
  const extent = computed(() => (stations.value?.input ?? grid.value)?.extent);
  effect(() => {
    const region = extent.value;
    if (!region) return;
    // Stations need some surroundings, and a grid reaches half a step past its nodes.
    const margin = stations.peek() ? 0.5 : (grid.peek()?.stepY ?? 0) / 2;
    const { west, east, south, north } = region;
    untracked(() =>
      fieldView.world.frame({ west: west - margin, east: east + margin, south: south - margin, north: north + margin }),
    );
  });
}
