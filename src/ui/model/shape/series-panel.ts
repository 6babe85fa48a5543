/** The harmonic series that is compared with the body's field. */
import { computed } from "@preact/signals-core";
import { G } from "../../../geodesy/units.ts";
import { InputError } from "../../../numerics/errors.ts";
import { modelWithId } from "../../../project/project.ts";
import { type SeriesChoice, suitsBody } from "../../../project/shape/body.ts";
import { changeBody, compareWith, scaleDensities } from "../../../project/shape/edits.ts";
import { highestDegree } from "../../../project/shape/request.ts";
import { enabledWhen, wideButton } from "../../widgets/buttons.ts";
import { h, live, shownWhen } from "../../widgets/dom.ts";
import { type Binding, Form } from "../../widgets/form.ts";
import { note, panel, warningList } from "../../widgets/panel.ts";
import type { BodyEditor } from "./body-editor.ts";
import { inUnitsOf } from "./boundary-controls.ts";
import { digits, length } from "./words.ts";

/** Of the Brillouin radius. A centre of mass that lies farther from the origin shows in the departure. */
const OFF_CENTRE = 0.01;
/** Two values of GM that differ by less than this share are the same to the digits of a density. */
const SAME_GM = 1e-8;

function addSeriesChoice(form: Form, editor: BodyEditor): Form {
  const { project } = editor.app.bench;
  const get = (): string => {
    const series = editor.body.value?.series;
    return series?.model ? (modelWithId(project.value, series.model)?.id ?? "none") : series ? "own" : "none";
  };
  const set = (key: string): void => {
    const model = modelWithId(project.value, key);
    editor.apply(model ? compareWith(model) : changeBody({ series: key === "own" ? {} : undefined }));
  };
  const options = (): Record<string, string> => {
    const reach = editor.surface.value?.mass.brillouinRadius ?? Number.NaN;
    const models = project.value.models.filter(
      (model) => model.kind === "gravity" && (model.id === get() || suitsBody(model, reach)),
    );
    return { none: "None", own: "The body's own", ...Object.fromEntries(models.map(({ id, name }) => [id, name])) };
  };
  return form.choice("Compare with", { get, set }, options);
}

function warnings({ evaluation: { seriesFault, series, ownSurface } }: BodyEditor): string[] {
  const mass = ownSurface.value?.mass;
  if (seriesFault.value) return [seriesFault.value];
  const offset = Math.hypot(...(mass?.centre ?? []));
  if (!mass || !series.value?.model || offset < OFF_CENTRE * mass.brillouinRadius) return [];
  return [
    `The centre of mass lies ${length(offset, 3)} from the origin, where most models have it. That adds to the departure.`,
  ];
}

export function seriesPanel(editor: BodyEditor): HTMLElement {
  const { series, sphereRadius, surface } = editor.evaluation;
  const setting = (key: keyof Omit<SeriesChoice, "model">, get: () => number | undefined): Binding<number> =>
    editor.bind(
      () => series.value && get(),
      (value, body) => {
        const highest = highestDegree(series.value?.model);
        if (key === "maxDegree" && value > highest) throw new InputError(`This series ends at degree ${highest}.`);
        return { series: { ...body.series, [key]: value } };
      },
    );
  const form = addSeriesChoice(new Form(), editor)
    .number(
      "To degree",
      setting("maxDegree", () => series.value?.maxDegree),
      { min: 0, step: 1 },
    )
    .number(
      "Sphere, km",
      inUnitsOf(
        1000,
        setting("radius", () => sphereRadius.value),
      ),
    )
    .explain("The radius of the sphere about the origin on which the departure is mapped");
  const gm = computed(() => series.value?.model?.gm);
  const factor = computed(() => {
    const mass = surface.isCurrent.value ? surface.answer.value?.output.mass.mass : undefined;
    return gm.value && mass ? gm.value / (G * mass) : 1;
  });
  const match = wideButton("Take the density from its GM", () => editor.apply(scaleDensities(factor.value)));
  const about = note(() => {
    const reach = editor.surface.value?.mass.brillouinRadius ?? 0;
    if (!series.value) return "Drop a gravity model of this body to map where its series departs from the true field.";
    return (
      (sphereRadius.value ?? 0) < reach && "This sphere lies within the Brillouin sphere, where the series may diverge."
    );
  });
  const stated = note(() => {
    const excess = 100 * (1 / factor.value - 1);
    const relation =
      Math.abs(excess) < 100 * SAME_GM
        ? "the same"
        : `${digits(Math.abs(excess), 2)} % ${excess > 0 ? "more" : "less"}`;
    return (
      gm.value !== undefined &&
      `The model's GM is ${digits(gm.value, 6)} m³/s²${surface.isCurrent.value ? `; the body's is ${relation}` : ""}.`
    );
  });
  return panel("Harmonic series", [
    form.element,
    about,
    stated,
    shownWhen(
      enabledWhen(match, () => Math.abs(factor.value - 1) > SAME_GM),
      () => gm.value,
    ),
    live(h("div"), () => warningList(warnings(editor))),
  ]);
}
