import { format } from "d3";
import { formatEpoch } from "../../data/dates.ts";
import { isEarth } from "../../geodesy/ellipsoid.ts";
import type { TideSystem } from "../../geodesy/tides.ts";
import { changeModel } from "../../project/edits.ts";
import type { ModelEntry } from "../../project/entry-types.ts";
import type { App } from "../app.ts";
import { angle, distance, exponential } from "../format.ts";
import { parsePositive } from "../parse.ts";
import { h, live, shownWhen } from "../widgets/dom.ts";
import { type Binding, Form } from "../widgets/form.ts";
import { facts, panel, warningList } from "../widgets/panel.ts";
import { TIDE_LABELS } from "./describe.ts";
import { namesById } from "./settings-editor.ts";

type Change = (values: Parameters<typeof changeModel>[1]) => void;

const KINDS = { gravity: "Gravity", magnetic: "Magnetic", surface: "Surface function" };
const NORMS: Record<string, string | undefined> = {
  fully_normalized: "Fully normalised (4π)",
  unnormalized: "Unnormalised; converted",
  schmidt: "Schmidt",
};
/** Metres in each. NGA gives EGM96's series in centimetres, and EGM2008's in metres. */
const SERIES_UNITS = { m: 1, cm: 0.01 };

function statedFacts(model: ModelEntry): HTMLElement {
  const stated = (name: ModelEntry["unstated"][number], text?: string): string | undefined =>
    model.unstated.includes(name) ? undefined : text;
  const halfWavelength = 180 / Math.max(model.maxDegree, 1);
  return facts({
    Name: model.name,
    Source: model.source,
    Kind: `${KINDS[model.kind]} (${model.format})`,
    Body: model.body?.replace(/^./, (first) => first.toUpperCase()),
    Degree: String(model.maxDegree),
    Resolves: `${angle(halfWavelength)}, ${distance((halfWavelength / 180) * Math.PI * model.radius)}`,
    From: model.times && formatEpoch(model.times.first),
    To: model.times && formatEpoch(model.times.last),
    Months: model.times?.months?.length.toString(),
    Unit: model.unit,
    GM: stated("gm", model.gm ? `${exponential(model.gm)} m³/s²` : undefined),
    Radius: stated("radius", `${format("~f")(model.radius)} m`),
    Norm: NORMS[model.normalization ?? ""],
    Tides: stated("tideSystem", model.tideSystem && TIDE_LABELS[model.tideSystem]),
    Geoid: model.hasOwnCorrection ? "With NGA's correction" : undefined,
  });
}

function assumptions({ bench: { model } }: App, change: Change): HTMLElement {
  const constant = (name: "gm" | "radius", show: (value: number) => string): Binding<string> => ({
    get: () => (model.value?.unstated.includes(name) ? show(model.value[name] ?? 0) : undefined),
    set: (text) => change({ [name]: parsePositive(text) }),
  });
  const lacksTides = (): boolean => !!model.value?.unstated.includes("tideSystem") && isEarth(model.value);
  const tide: Binding<TideSystem | "unknown"> = {
    get: () => (lacksTides() ? (model.value?.tideSystem ?? "unknown") : undefined),
    set: (value) => change({ tideSystem: value === "unknown" ? undefined : value }),
  };
  const form = new Form()
    .text("GM, m³/s²", constant("gm", exponential))
    .text("Radius, m", constant("radius", String))
    .choice("Tides", tide, () => ({ unknown: "Unknown", ...TIDE_LABELS }));
  const block = h("div", { class: "assumed" }, h("h3", {}, "Not in the file, so assumed"), form.element);
  return shownWhen(block, () => lacksTides() || model.value?.unstated.some((name) => name !== "tideSystem"));
}

/** Gives a loaded surface model the role of NGA's series from height anomaly to geoid. */
function correctionControls({ bench: { gravityModel: model, project } }: App, change: Change): HTMLElement {
  const candidates = (): ModelEntry[] => project.value.models.filter(({ kind }) => kind === "surface");
  const amend = (values: Partial<ModelEntry["correction"]>): void =>
    change({ correction: { series: "", scale: 1, offset: 0, ...model.value?.correction, ...values } });
  const series: Binding<string> = {
    get: () => model.value?.correction?.series ?? "",
    set: (id) => (id ? amend({ series: id }) : change({ correction: undefined })),
  };
  const unit: Binding<keyof typeof SERIES_UNITS> = {
    get: () => model.value?.correction && (model.value.correction.scale === 1 ? "m" : "cm"),
    set: (name) => amend({ scale: SERIES_UNITS[name] }),
  };
  const form = new Form()
    .choice("Series", series, () => ({ "": "None", ...namesById(candidates()) }))
    .choice("Its unit", unit, () => ({ m: "Metres", cm: "Centimetres" }))
    .number("Offset, m", { get: () => model.value?.correction?.offset, set: (offset) => amend({ offset }) })
    .explain("NGA uses −0.53 m for EGM96 and −0.41 m for EGM2008");
  const block = h("div", { class: "correction" }, h("h3", {}, "Correction for NGA's geoid"), form.element);
  const applies = (): unknown =>
    model.value?.correction ??
    (model.value && isEarth(model.value) && !model.value.hasOwnCorrection && candidates().length);
  return shownWhen(block, applies);
}

/** What the active model's file states, and controls for what it leaves out. */
export function modelCard(app: App): HTMLElement {
  const { model, history } = app.bench;
  const change: Change = (values) => {
    if (model.value) history.apply(changeModel(model.value.id, values));
  };
  const card = panel("Model card", [
    live(h("div"), () => model.value && statedFacts(model.value)),
    assumptions(app, change),
    correctionControls(app, change),
    live(h("div"), () => warningList(model.value?.warnings ?? [])),
  ]);
  return shownWhen(card, () => model.value);
}
