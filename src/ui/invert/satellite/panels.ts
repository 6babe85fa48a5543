import { computed } from "@preact/signals-core";
import { OBSERVABLE_NAMES, OBSERVABLES } from "../../../inversion/satellite/observables.ts";
import { USUAL_ITERATIONS } from "../../../inversion/satellite/settings.ts";
import type { DataEntry, StationsEntry } from "../../../project/entry-types.ts";
import { observablesIn } from "../../../project/invert/satellite/columns.ts";
import {
  changeSatellite,
  observeTable,
  type SatelliteInversion,
  satelliteOf,
} from "../../../project/invert/satellite/settings.ts";
import { addRegionControls } from "../../field/region-controls.ts";
import { orNone, withLimit } from "../../model/bindings.ts";
import { shownWhen } from "../../widgets/dom.ts";
import { type Binding, bindKey, Form, onlyWhen } from "../../widgets/form.ts";
import { note, panel } from "../../widgets/panel.ts";
import type { MethodContext } from "../method-page.ts";

type Context = Pick<MethodContext, "app" | "editor">;

export function isTableOnGlobe(entry: DataEntry): entry is StationsEntry {
  return entry.kind === "points" && entry.frame === "geographic";
}

/** An empty box stands for an absent key. */
function optional(
  { get, set }: Binding<number | undefined>,
  isShown: () => unknown = () => true,
): Binding<number | null> {
  return {
    get: () => (isShown() ? (get() ?? null) : undefined),
    set: (typed, gesture) => set(typed ?? undefined, gesture),
  };
}

function observationPanel({ app, editor }: Context, settings: Binding<SatelliteInversion>): HTMLElement {
  const tables = computed(() => app.bench.project.value.data.filter(isTableOnGlobe));
  const table = computed(() => tables.value.find(({ id }) => id === settings.get()?.data));
  const isSimulated = (): boolean => !settings.get()?.data;
  const source = orNone(() => true, {
    get: () => settings.get()?.data,
    set: (chosen) => editor.edit(observeTable(tables.value.find(({ id }) => id === chosen))),
  });
  const quantity = bindKey(settings, "quantity");
  const simulation = onlyWhen(isSimulated, bindKey(settings, "simulation"));
  const height = bindKey(simulation, "height");
  const kilometres: Binding<number> = {
    get: () => (isSimulated() ? (height.get() ?? 0) / 1000 : undefined),
    set: (typed, gesture) => height.set(1000 * typed, gesture),
  };
  const form = new Form()
    .choice("Source", source, () => ({
      "": "Simulated",
      ...Object.fromEntries(tables.value.map(({ id, name }) => [id, name])),
    }))
    .choice("Quantity", quantity, () => {
      const held = table.value ? observablesIn(table.value.columnNames) : OBSERVABLE_NAMES;
      const names = OBSERVABLE_NAMES.filter((name) => held.includes(name) || name === quantity.get());
      return Object.fromEntries(names.map((name) => [name, OBSERVABLES[name].label]));
    })
    .number("Height, km", kilometres)
    .number("Inclination, °", bindKey(simulation, "inclination"), { min: 0, max: 180 })
    .optionalNumber("Observations", optional(bindKey(simulation, "count"), isSimulated), "Six a block");
  for (const [unit, usualNoise] of new Map(Object.values(OBSERVABLES).map((one) => [one.unit, one.usualNoise]))) {
    const isInUnit = (): boolean => isSimulated() && OBSERVABLES[quantity.get() ?? "g_zz"].unit === unit;
    form.optionalNumber(`Noise, ${unit}`, optional(bindKey(simulation, "noise"), isInUnit), String(usualNoise));
  }
  form.number("Seed", bindKey(simulation, "seed"), { min: 0, step: 1 });
  const meaning = note(() =>
    isSimulated()
      ? "A closed loop on the active model. Or drop a table of lon, lat, height and a column such as second_r_derivative."
      : "Latitudes are geodetic, and heights above the ellipsoid. A column named error weights the values.",
  );
  return panel("Observations", [form.element, meaning]);
}

function blockPanel(settings: Binding<SatelliteInversion>): HTMLElement {
  const region = bindKey(settings, "region");
  const form = addRegionControls(new Form(), {
    get: region.get,
    set(limits, gesture): void {
      // A limit that passes its opposite takes it along, unless that puts the region across the date line.
      const before = region.get() ?? limits;
      const side = (["west", "east", "south", "north"] as const).find((name) => limits[name] !== before[name]);
      const crosses = limits.west - limits.east > 270;
      region.set(side && !crosses ? withLimit(before, side, limits[side]) : limits, gesture);
    },
  })
    .optionalNumber("Block size, °", optional(bindKey(settings, "blockSize")), "By the height")
    .optionalNumber("Margin, °", optional(bindKey(settings, "margin")), "3 × the height")
    .explain("Blocks round the region that are solved for too, and take up the field of what lies outside it");
  return panel("Blocks", [form.element]);
}

function referencePanel({ app }: Context, settings: Binding<SatelliteInversion>): HTMLElement {
  const restores = bindKey(settings, "restoresReference");
  const form = new Form()
    .optionalNumber("To degree", optional(bindKey(settings, "referenceDegree")), "By the height")
    .explain("The active model's degrees up to this one are taken off the observations")
    .toggle("Restore", {
      get: () => !!restores.get(),
      set: (isOn, gesture) => restores.set(isOn || undefined, gesture),
    })
    .explain("Adds those degrees' own block means to the result");
  return shownWhen(panel("Reference field", [form.element]), () => app.bench.gravityModel.value);
}

function solverPanel(settings: Binding<SatelliteInversion>): HTMLElement {
  const form = new Form()
    .optionalNumber("α", optional(bindKey(settings, "alpha")), "From the data")
    .explain("The regularisation, over the mean of the normal matrix's diagonal")
    .optionalNumber("Most iterations", optional(bindKey(settings, "maxIterations")), String(USUAL_ITERATIONS));
  const meaning = note("A higher α gives a smoother map. The normal matrix is kept, so another is quick to try.");
  return panel("Regularisation", [form.element, meaning]);
}

export function satellitePanels(context: Context): HTMLElement[] {
  const present = computed(() => satelliteOf(context.app.bench.project.value));
  const settings: Binding<SatelliteInversion> = {
    get: () => present.value,
    set(changed, gesture): void {
      // Noise in one unit means nothing in another.
      const keepsNoise = OBSERVABLES[changed.quantity].unit === OBSERVABLES[present.peek().quantity].unit;
      const simulation = keepsNoise ? changed.simulation : { ...changed.simulation, noise: undefined };
      context.editor.edit(changeSatellite({ ...changed, simulation }), gesture);
    },
  };
  return [
    observationPanel(context, settings),
    blockPanel(settings),
    referencePanel(context, settings),
    solverPanel(settings),
  ];
}
