/** Charts at the place that is marked on the map. */
import { computed, effect } from "@preact/signals-core";
import { formatEpoch } from "../../data/dates.ts";
import type { Place } from "../../project/geography.ts";
import { describeRequest } from "../field/describe.ts";
import type { MapTool } from "../field/field-view.ts";
import { placeName } from "../format.ts";
import type { Drag } from "../widgets/drag.ts";
import { placeBox, roundPlace, toolButton } from "./controls.ts";
import { lineChart } from "./line-chart.ts";
import { type ChartTab, followJob, needsDegreeSum, type Subject, type TabContent, type TabContext } from "./tab.ts";

/** Until the user marks a place, the middle of the view stands in for one. */
function placeControls(context: TabContext): HTMLElement[] {
  const { markedPlace: place, world, tool: inHand } = context.app.fieldView;
  const isOpen = computed(() => context.subject.value !== undefined);
  let standIn: Place | undefined;
  effect(() => {
    const lens = world.lens.peek();
    if (isOpen.value && !place.value && lens) {
      standIn = roundPlace(lens.centre, lens);
      place.value = standIn;
    } else if (!isOpen.value && place.peek() === standIn) place.value = undefined;
  });
  const tool: MapTool = {
    prompt: "Click a place. Esc cancels.",
    begin(lens, at): Drag | undefined {
      const picked = lens.invert(at);
      if (!picked) return undefined;
      place.value = roundPlace(picked, lens);
      inHand.value = undefined;
      return { move: () => undefined };
    },
  };
  const box = placeBox(
    "Place",
    () => place.value,
    (typed) => {
      place.value = typed;
      world.camera.value = { ...world.camera.value, ...typed };
    },
  );
  return [box, toolButton(context, "Pick on the map", tool)];
}

/**
 * Without the map's date, so that the time slider does not compute the series again.
 *
 * @param minusFollows - whether what is subtracted has no date of its own
 */
function timeless({ request, label, notes }: Subject, minusFollows: boolean): Subject {
  const dated = minusFollows && request.minus ? ["model", "minus"] : ["model"];
  const minusEpoch = minusFollows ? undefined : request.settings.minusEpoch;
  return {
    label,
    request: { ...request, settings: { ...request.settings, epoch: undefined, minusEpoch } },
    notes: { ...notes, ...Object.fromEntries(dated.map((key) => [key, notes[key].replace(/ at [\d-]+$/, "")])) },
  };
}

export const TIME_SERIES_TAB: ChartTab = {
  label: "Time series",
  obstacle: ({ model }) =>
    model.times
      ? undefined
      : `${model.name} does not change in time. Open GRACE months, a time-variable gravity model or a magnetic model.`,
  create(context): TabContent {
    const place = context.app.fieldView.markedPlace;
    const epoch = computed(() => context.subject.value?.request.settings.epoch);
    const minusFollows = computed(() => context.app.bench.project.value.field.minusEpoch === undefined);
    const followed = followJob(
      context,
      "pointInTime",
      (subject) => place.value && { ...timeless(subject, minusFollows.value), place: place.value },
      ({ request, label, notes, place }, { unit, epochs, values }) => {
        const isMonthly = request.model.times?.months !== undefined;
        return lineChart({
          name: `${request.model.name} time series`,
          title: `${label} at ${placeName(place)}`,
          subtitle: describeRequest(request),
          notes,
          x: { label: "Year" },
          y: { label, unit },
          // Nothing is known between a series' months.
          curves: [
            { label, x: epochs, y: values, colour: 0, hasDots: isMonthly, dash: isMonthly ? "dotted" : "solid" },
          ],
          marks: epoch.value === undefined ? [] : [{ x: epoch.value, label: formatEpoch(epoch.value) }],
          heading: formatEpoch,
        });
      },
    );
    return { ...followed, controls: placeControls(context) };
  },
};

export const PARTIAL_SUMS_TAB: ChartTab = {
  label: "Partial sums",
  obstacle: (request) => needsDegreeSum(request, "partial sums"),
  create(context): TabContent {
    const place = context.app.fieldView.markedPlace;
    const followed = followJob(
      context,
      "partialSums",
      (subject) => place.value && { ...subject, place: place.value },
      ({ request, label, notes, place }, { unit, byDegree, partialSums }) => {
        const first = request.settings.minDegree;
        const x = byDegree.map((_, degree) => degree).subarray(first);
        return lineChart({
          name: `${request.model.name} partial sums`,
          title: `${label} by degree at ${placeName(place)}`,
          subtitle: describeRequest(request),
          notes,
          x: { label: "Degree", isWhole: true },
          y: { label, unit },
          curves: [
            { label: "Sum up to the degree", x, y: partialSums.subarray(first), colour: 0 },
            { label: "The degree alone", x, y: byDegree.subarray(first), colour: 1 },
          ],
          heading: (degree) => `Degree ${degree}`,
        });
      },
    );
    return { ...followed, controls: placeControls(context) };
  },
};
