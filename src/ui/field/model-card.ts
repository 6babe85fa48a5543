import { format } from "d3";
import type { TideSystem } from "../../geodesy/tides.ts";
import { changeModel } from "../../project/edits.ts";
import type { ModelEntry } from "../../project/project.ts";
import type { App } from "../app.ts";
import { angle, distance } from "../format.ts";
import { parsePositive } from "../parse.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { type Binding, Form } from "../widgets/form.ts";
import { facts, panel, warningList } from "../widgets/panel.ts";
import { TIDE_LABELS } from "./describe.ts";

function statedFacts(model: ModelEntry): HTMLElement {
  const stated = (name: ModelEntry["unstated"][number], text?: string): string | undefined =>
    model.unstated.includes(name) ? undefined : text;
  const halfWavelength = 180 / Math.max(model.maxDegree, 1);
  return facts({
    Name: model.name,
    Source: model.source,
    Format: model.format,
    Body: model.body,
    Degree: String(model.maxDegree),
    Resolves: `${angle(halfWavelength)}, ${distance((halfWavelength / 180) * Math.PI * model.radius)}`,
    GM: stated("gm", `${model.gm?.toExponential().replace("e+", "e")} m³/s²`),
    Radius: stated("radius", `${format("~f")(model.radius)} m`),
    Norm: model.normalization === "unnormalized" ? "Unnormalised; converted to 4π" : "Fully normalised (4π)",
    Tides: stated("tideSystem", model.tideSystem && TIDE_LABELS[model.tideSystem]),
  });
}

/** What the active model's file states, and controls for what it leaves out. */
export function modelCard({ bench: { model, history } }: App): HTMLElement {
  const change = (values: Parameters<typeof changeModel>[1]): void => {
    if (model.value) history.apply(changeModel(model.value.id, values));
  };
  const constant = (name: "gm" | "radius", show: (value: number) => string): Binding<string> => ({
    get: () => (model.value?.unstated.includes(name) ? show(model.value[name]) : undefined),
    set: (text) => change({ [name]: parsePositive(text) }),
  });
  const tide: Binding<TideSystem | "unknown"> = {
    get: () => (model.value?.unstated.includes("tideSystem") ? (model.value.tideSystem ?? "unknown") : undefined),
    set: (value) => change({ tideSystem: value === "unknown" ? undefined : value }),
  };
  const form = new Form()
    .text(
      "GM, m³/s²",
      constant("gm", (value) => value.toExponential().replace("e+", "e")),
    )
    .text("Radius, m", constant("radius", String))
    .choice("Tides", tide, () => ({ unknown: "Unknown", ...TIDE_LABELS }));
  const assumptions = h("div", { class: "assumed" }, h("h3", {}, "Not in the file, so assumed"), form.element);
  const card = panel("Model card", [
    live(h("div"), () => model.value && statedFacts(model.value)),
    shownWhen(assumptions, () => model.value?.unstated.length),
    live(h("div"), () => warningList(model.value?.warnings ?? [])),
  ]);
  return shownWhen(card, () => model.value);
}
