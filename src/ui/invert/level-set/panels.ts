/** The level set's settings. Those that are automatic show the values in use. */
import { computed } from "@preact/signals-core";
import {
  alongAxes,
  type Bounds,
  type ContinuationSettings,
  type Sphere,
} from "../../../inversion/level-set/problem.ts";
import { changeLevelSet, type LevelSetChoices } from "../../../project/invert/level-set/choices.ts";
import { vectorRequests } from "../../../project/invert/level-set/method.ts";
import { tidied, withLimit } from "../../model/bindings.ts";
import { type Binding, bindKey, emptyIfAbsent, Form, onlyWhen } from "../../widgets/form.ts";
import { note, panel } from "../../widgets/panel.ts";
import type { LevelSetContext } from "./page.ts";

const LIMITS = { west: "West", east: "East", south: "South", north: "North", top: "Top", bottom: "Bottom" };

/** A tick for "automatic", which when it is cleared starts from the value in use. */
function automatic<Value>(own: Binding<Value | undefined>, inUse: () => Value | undefined): Binding<boolean> {
  return {
    get: () => own.get() === undefined,
    set(isOn, gesture): void {
      if (!isOn && inUse() === undefined) throw new Error("Mend the other settings first.");
      own.set(isOn ? undefined : inUse(), gesture);
    },
  };
}

function addSphere(form: Form, sphere: Binding<Sphere>): void {
  const centre = bindKey(sphere, "centre");
  for (const [axis, name] of ["Easting", "Northing", "Height"].entries()) {
    const coordinate: Binding<number> = {
      get: () => centre.get()?.[axis],
      set: (value, gesture) =>
        centre.set(
          alongAxes((other) => (other === axis ? value : (centre.get()?.[other] ?? 0))),
          gesture,
        ),
    };
    form.number(`${name}, m`, tidied(coordinate));
  }
  form.number("Radius, m", tidied(bindKey(sphere, "radius")));
}

function continuationPanel({ run }: LevelSetContext, own: Binding<ContinuationSettings | undefined>): HTMLElement {
  const settings = own as Binding<ContinuationSettings>;
  const sphere = bindKey(settings, "sphere");
  const isOn: Binding<boolean> = {
    get: () => !!own.get(),
    set: (on, gesture) => own.set(on ? {} : undefined, gesture),
  };
  const form = new Form()
    .toggle("Continuation", isOn)
    .optionalNumber(
      "Singular values",
      onlyWhen(own.get, emptyIfAbsent(bindKey(settings, "singularValues"))),
      "from the errors",
    )
    .toggle(
      "Usual sphere",
      onlyWhen(
        own.get,
        automatic(sphere, () => run.overview.value?.layout.continuationSphere),
      ),
    );
  addSphere(form, sphere as Binding<Sphere>);
  const advice = note(() =>
    run.overview.value?.layout.isOneSided === false
      ? "These stations reach round the box, so they need no continuation."
      : "Estimates the field on all sides of the box, and fits that first. It helps with precise data over deep bodies. The bodies must lie within a sphere that stays under the stations.",
  );
  return panel("One-sided data", [form.element, advice]);
}

export function levelSetPanels(context: LevelSetContext): HTMLElement[] {
  const { app, editor, run } = context;
  const choices = computed((): LevelSetChoices => app.bench.project.value.inversion?.levelSet ?? {});
  const inUse = computed(() => run.overview.value?.layout.settings);
  const bind = <Key extends keyof LevelSetChoices>(key: Key): Binding<LevelSetChoices[Key]> => ({
    get: () => choices.value[key],
    set: (value, gesture) => editor.edit(changeLevelSet({ [key]: value }), gesture),
  });
  const hint = (key: "density" | "divisions" | "mostIterations", word: string) => (): string =>
    inUse.value ? `${inUse.value[key]}, ${word}` : word;
  const wholeVector: Binding<boolean> = {
    get: () => vectorRequests(app.bench.project.value) && !choices.value.oneComponent,
    set: (isOn, gesture) => bind("oneComponent").set(isOn ? undefined : true, gesture),
  };
  const bodies = new Form()
    .optionalNumber("Contrast, kg/m³", emptyIfAbsent(bind("density")), hint("density", "assumed"))
    .explain("Of the bodies against their surroundings: negative for salt, voids and other light bodies")
    .toggle("Whole vector", wholeVector)
    .explain("Fits the table's g_e, g_n and g_z together")
    .optionalNumber("Divisions", emptyIfAbsent(bind("divisions")), hint("divisions", "automatic"))
    .explain("Steps of the grid along the box's longest side. A body should be at least four across")
    .optionalNumber("Most iterations", emptyIfAbsent(bind("mostIterations")), hint("mostIterations", "automatic"));

  const box = bind("box");
  const place = new Form().toggle(
    "Usual box",
    automatic(box, () => inUse.value?.box),
  );
  for (const [key, name] of Object.entries(LIMITS)) {
    const limit: Binding<number> = {
      get: () => box.get()?.[key as keyof Bounds],
      set: (value, gesture) => box.set(withLimit(box.get() as Bounds, key, value), gesture),
    };
    place.number(`${name}, m`, tidied(limit));
  }
  place.toggle(
    "Usual start",
    automatic(bind("start"), () => inUse.value?.start),
  );
  addSphere(place, bind("start") as Binding<Sphere>);
  return [
    panel("Bodies", [
      bodies.element,
      note("Noisy data from the top alone give a body's volume and position, but a poor shape."),
    ]),
    panel("Box", [
      place.element,
      note("The bodies stay in the box, and the stations on or outside it. Heights are positive up."),
    ]),
    continuationPanel(context, bind("continuation")),
  ];
}
