import { computed, type ReadonlySignal, signal } from "@preact/signals-core";
import { WGS84 } from "../../geodesy/ellipsoid.ts";
import { sameInput } from "../../project/evaluation/same-input.ts";
import type { FittedView, MappedValues, Progress } from "../../project/invert/results.ts";
import type { InversionRun } from "../../project/invert/run.ts";
import { haveSameBody } from "../../project/project.ts";
import { type Position, StudyFrame } from "../../project/study/frame.ts";
import { valueIn } from "../../project/study/section.ts";
import { fitRange } from "../colour/colour-scale.ts";
import { decimalsFor, measured } from "../format.ts";
import { coastlines } from "../map/coastlines.ts";
import { Colouring, fitColours, type Spread, spreadOf } from "../model/maps/colouring.ts";
import type { MapCamera } from "../model/maps/map-lens.ts";
import type { MapPicture } from "../model/maps/map-picture.ts";
import { type MapPlace, planeMap, positionName, rangeName } from "../model/maps/plane-map.ts";
import { FIELD_LABELS, FIELD_NAMES, type FieldName } from "../model/maps/scene.ts";
import { chosenFor } from "../model/maps/views.ts";
import type { Inverter } from "./inverter.ts";

function haveSameValues({ observed: [one] }: FittedView, { observed: [other] }: FittedView): boolean {
  return one.values.length === other.values.length && one.values.every((value, i) => value === other.values[i]);
}

/** The run's data and fit. Data that have changed since take their place, alone, so that the change can be seen. */
function mappedOf(run: InversionRun): { data?: FittedView; progress?: Progress } {
  const [shown, present] = [run.shown.value, run.overview.value?.data];
  if (!shown) return { data: present };
  const isLeft = run.isStale.value && !run.isAdded.value && !run.isRunning.value;
  const hasChanged = isLeft && present && !haveSameValues(present, shown.overview.data);
  return hasChanged ? { data: present } : { data: shown.overview.data, progress: shown.progress };
}

/** The observed, computed and residual maps of the chosen method. */
export class DataMaps {
  readonly data: ReadonlySignal<FittedView | undefined>;
  readonly place: Required<MapPlace>;
  /** The name of the vector's component that shows; absent: the first. */
  readonly component = signal<string>();
  readonly fields: Readonly<Record<FieldName, ReadonlySignal<MappedValues | undefined>>>;
  readonly spreads: Readonly<Record<FieldName, ReadonlySignal<Spread | undefined>>>;
  /** Observed and computed share one, so that a good fit looks like one. */
  readonly colours: Readonly<Record<FieldName, Colouring>>;

  constructor({ chosen, editor }: Inverter) {
    const mapped = computed(() => mappedOf(chosen.value.run));
    const data = computed(() => mapped.value.data);
    this.data = data;
    const frame = computed(() => {
      if (!data.value) return undefined;
      const [{ geometry, radius }, ofStudy] = [data.value, editor.frame.value];
      // The study's own has its projection, and so knows degrees and coasts.
      const isStudy = geometry.frame === "local" && sameInput(ofStudy?.geometry, geometry);
      return isStudy ? ofStudy : new StudyFrame(geometry, radius);
    });
    const isEarth = (): boolean => !!data.value && haveSameBody(data.value, { radius: WGS84.semiMajorAxis });
    this.place = {
      frame: () => frame.value,
      camera: chosenFor<MapCamera>(() => JSON.stringify(frame.value?.bounds)),
      cursor: signal<Position>(),
      coasts: () => (isEarth() ? coastlines.value : []),
    };
    const index = computed(() => Math.max(0, data.value?.components?.indexOf(this.component.value ?? "") ?? 0));
    this.fields = {
      observed: computed(() => data.value?.observed[index.value]),
      computed: computed(() => mapped.value.progress?.computed[index.value]),
      residual: computed(() => mapped.value.progress?.residual[index.value]),
    };
    const spread = (name: FieldName): ReadonlySignal<Spread | undefined> =>
      computed(() => this.fields[name].value && spreadOf(this.fields[name].value.values));
    this.spreads = { observed: spread("observed"), computed: spread("computed"), residual: spread("residual") };
    const colouring = (name: FieldName, fit: typeof fitColours): Colouring =>
      new Colouring({
        spread: () => this.spreads[name].value,
        fitKey: () => this.spreads[name].value,
        unit: () => data.value?.unit ?? "",
        subject: () => JSON.stringify([data.value?.label, data.value?.unit, index.value, frame.value?.bounds]),
        fit,
      });
    const field = colouring("observed", fitColours);
    const residual = colouring("residual", (values) => ({ range: fitRange(values, true), isSigned: true }));
    this.colours = { observed: field, computed: field, residual };
  }

  /** Reads signals. */
  picture(name: FieldName): Omit<MapPicture, "scale"> | undefined {
    const [data, field, frame] = [this.data.value, this.fields[name].value, this.place.frame()];
    if (!data || !field || !frame) return undefined;
    const { stations, isGrid, nodes } = data;
    return {
      sheet: { nodes: frame.nodesInMetres(nodes), values: field.map },
      stations: isGrid ? undefined : { places: { ...stations, isGrid }, values: field.values },
    };
  }

  figures(): HTMLElement[] {
    return FIELD_NAMES.map((name) =>
      planeMap({
        ...this.place,
        label: FIELD_LABELS[name],
        title: () => FIELD_LABELS[name],
        note: () => rangeName(this.spreads[name].value),
        picture: () => this.picture(name),
        colouring: this.colours[name],
        spread: () => this.spreads[name].value,
      }),
    );
  }

  /** Of the place under the pointer. Reads signals. */
  readout(): string | undefined {
    const [place, frame, data] = [this.place.cursor.value, this.place.frame(), this.data.value];
    if (!place || !frame || !data) return undefined;
    const read = FIELD_NAMES.flatMap((name) => {
      const value = this.fields[name].value && valueIn(frame, data.nodes, this.fields[name].value.map, place);
      return value === undefined || Number.isNaN(value) ? [] : { name, value };
    });
    const finest = this.spreads.residual.value ?? this.spreads.observed.value;
    const decimals = Math.min(6, Math.max(1, decimalsFor(finest ? finest.max - finest.min : 0, 3)));
    const values = read.map(({ name, value }) => `${name} ${measured(value, decimals)}`).join(", ");
    return [positionName(frame, place), values && `${values} ${data.unit}`].filter(Boolean).join(" · ");
  }
}
