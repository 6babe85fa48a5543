import { computed, effect, signal } from "@preact/signals-core";
import { type Arc, arcLength, checkArc, placesAlong } from "../../project/charts/great-circle.ts";
import { describeRequest } from "../field/describe.ts";
import type { MapTool } from "../field/field-view.ts";
import { decimalsFor, fixed, placeName } from "../format.ts";
import type { WorldLens } from "../map/lens.ts";
import type { Drag } from "../widgets/drag.ts";
import { placeBox, roundPlace, toolButton } from "./controls.ts";
import { lineChart } from "./line-chart.ts";
import { type ChartTab, followJob, type TabContent, type TabContext } from "./tab.ts";

const TRACK_POINTS = 181;

/** A line across the middle of the view. */
function startingArc(lens: WorldLens): Arc {
  const { width, height } = lens.size;
  const reach = 0.3 * Math.min(width, height);
  const [start, end] = [-1, 1].map((side) =>
    roundPlace(
      lens.invert([width / 2 + side * reach, height / 2]) ?? { ...lens.centre, lon: lens.centre.lon + side },
      lens,
    ),
  );
  return { start, end };
}

function create(context: TabContext): TabContent {
  const { fieldView } = context.app;
  const [arc, draft] = [signal<Arc>(), signal<Arc>()];
  const isOpen = computed(() => context.subject.value !== undefined);
  effect(() => {
    const lens = isOpen.value && !arc.value && fieldView.world.lens.value;
    if (lens) arc.value = startingArc(lens);
  });
  const tool: MapTool = {
    prompt: "Drag from A to B. Esc cancels.",
    begin(lens, at): Drag | undefined {
      const start = lens.invert(at);
      if (!start) return undefined;
      return {
        move(pixel): void {
          const end = lens.invert(pixel);
          if (end) draft.value = { start: roundPlace(start, lens), end: roundPlace(end, lens) };
        },
        end(): void {
          const drawn = draft.value;
          draft.value = undefined;
          if (!drawn || arcLength(drawn) === 0 || fieldView.tool.value !== tool) return;
          fieldView.tool.value = undefined;
          arc.value = checkArc(drawn);
        },
      };
    },
  };

  const followed = followJob(
    context,
    "profile",
    (subject) => arc.value && { ...subject, arc: arc.value },
    ({ request, label, notes, arc }, { unit, kilometres, values, lon, lat }) => {
      const length = kilometres.at(-1) ?? 0;
      const course = `${placeName(arc.start)} to ${placeName(arc.end)}`;
      return lineChart({
        name: `${request.model.name} profile`,
        title: `${label} from ${course}`,
        subtitle: describeRequest(request),
        notes: {
          ...notes,
          profile: `${values.length} points on a great circle; distances on a sphere of radius ${request.model.radius} m`,
        },
        x: { label: "Distance", unit: "km" },
        y: { label, unit },
        curves: [{ label, x: kilometres, y: values, colour: 0 }],
        marks: [
          { x: 0, label: "A" },
          { x: length, label: "B" },
        ],
        columns: { lon, lat },
        heading: (x, sample) =>
          `${fixed(x, decimalsFor(length, 4))} km · ${placeName({ lon: lon[sample], lat: lat[sample] })}`,
      });
    },
  );
  effect(() => {
    const shown = isOpen.value ? (draft.value ?? arc.value) : undefined;
    fieldView.track.value = shown && placesAlong(shown, TRACK_POINTS);
  });
  effect(() => {
    const [along, sample] = [followed.output.value, isOpen.value ? context.cursor.value?.[0] : undefined];
    fieldView.trackCursor.value =
      along && sample !== undefined && sample < along.lon.length
        ? { lon: along.lon[sample], lat: along.lat[sample] }
        : undefined;
  });
  const endBox = (label: string, end: keyof Arc): HTMLElement =>
    placeBox(
      label,
      () => arc.value?.[end],
      (place) => {
        arc.value = checkArc({ start: place, end: place, ...arc.value, [end]: place });
      },
    );
  return {
    ...followed,
    controls: [endBox("A", "start"), endBox("B", "end"), toolButton(context, "Draw on the map", tool)],
  };
}

export const PROFILE_TAB: ChartTab = { label: "Profile", obstacle: () => undefined, create };
