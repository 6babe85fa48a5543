import { signal } from "@preact/signals-core";
import type { Spectrum } from "../../harmonics/spectrum.ts";
import type { FieldRequest } from "../../project/compute/field-request.ts";
import type { ModelEntry } from "../../project/entry-types.ts";
import { haveSameBody, type ModelReference, modelReference } from "../../project/project.ts";
import { describeFilter, describeModels, functionalNamed } from "../field/describe.ts";
import { distance } from "../format.ts";
import { shownWhen } from "../widgets/dom.ts";
import type { Chart } from "./chart.ts";
import { checkBox } from "./controls.ts";
import { type Curve, lineChart } from "./line-chart.ts";
import {
  type ChartTab,
  followJob,
  needsCoefficients,
  type Subject,
  type TabContent,
  type TabContext,
  without,
} from "./tab.ts";

/** Below these, a spectrum holds only a choice of mass and origin. */
const FIRST_DEGREE = { gravity: 2, magnetic: 1, surface: 1, grid: 1 } as const;

interface SpectrumInput {
  readonly requests: readonly FieldRequest[];
  readonly labels: readonly string[];
  readonly inUnit: boolean;
  readonly notes: Subject["notes"];
}

function hasOwnSpectrum({ model, settings }: FieldRequest): boolean {
  return model.kind === "gravity" && functionalNamed(settings.functional)?.hasBlockMeans === true;
}

/** Every comparable model of the same body as it is, the active one first; then what the map shows, where that is something else. */
function inputFor({ request, notes }: Subject, models: readonly ModelEntry[], wantsUnit: boolean): SpectrumInput {
  const { model: active, minus, settings } = request;
  const inUnit = wantsUnit && hasOwnSpectrum(request);
  const others = models
    .filter((model) => model.id !== active.id && model.kind === active.kind && model.unit === active.unit)
    .filter((model) => model.maxDegree >= FIRST_DEGREE[model.kind] && haveSameBody(model, active))
    .map(modelReference);
  const plain = (model: ModelReference): FieldRequest => {
    const { functional, height, loveNumbers, ellipsoid } = settings;
    const epoch = model.id === active.id ? settings.epoch : undefined;
    return { model, settings: { functional, height, loveNumbers, epoch, ellipsoid, minDegree: 0, zeroDegree: true } };
  };
  const isFiltered = settings.gentleCutFrom !== undefined || settings.gaussianRadius !== undefined;
  const requests = [active, ...others].map(plain);
  const labels = requests.map(({ model }) => model.name);
  const isChanged = minus || isFiltered || settings.reduction;
  if (isChanged) {
    requests.push(request);
    labels.push(
      [minus ? "Difference" : settings.reduction ? "Reduced" : "Filtered", describeFilter(request)]
        .filter(Boolean)
        .join(", "),
    );
  }
  const mapOnly = isChanged ? [] : ["degrees", "tide system"];
  return {
    requests,
    labels,
    inUnit,
    notes: without(notes, "degree 0", ...mapOnly, ...(inUnit ? [] : [settings.functional])),
  };
}

function draw({ requests, labels, inUnit, notes }: SpectrumInput, spectra: readonly Spectrum[], isLog: boolean): Chart {
  const [{ model, settings }] = requests;
  const curve = ({ degrees }: Spectrum, values: Float64Array | undefined, look: Omit<Curve, "x" | "y">): Curve[] => {
    const first = Math.max(0, Math.min(FIRST_DEGREE[model.kind] - degrees[0], degrees.length - 1));
    return values?.some((value) => value > 0) || !look.dash
      ? [{ x: degrees.subarray(first), y: values?.subarray(first) ?? [], ...look }]
      : [];
  };
  const longest = spectra.reduce((one, other) => (other.degrees.length > one.degrees.length ? other : one));
  const [{ label, unit }] = spectra;
  const level = inUnit ? ` at ${distance(settings.height)} above the reference sphere` : "";
  return lineChart({
    name: `${model.name} spectrum`,
    title: `Degree spectrum: ${label.toLowerCase()}`,
    subtitle: [...new Set(requests.map(describeModels))].join(" · "),
    notes: {
      ...notes,
      spectrum: `RMS of each degree over a sphere${level}${model.kind === "gravity" ? ", without the normal field" : ""}`,
    },
    x: { label: "Degree", isLog, isWhole: true },
    y: { label: "Degree amplitude", unit, isLog: true },
    curves: [
      ...spectra.flatMap((spectrum, colour) => [
        ...curve(spectrum, spectrum.signal, { label: labels[colour], colour }),
        ...curve(spectrum, requests[colour].minus ? undefined : spectrum.error, {
          label: `${labels[colour]} error`,
          sharedKey: "Errors",
          colour,
          dash: "dotted",
        }),
      ]),
      ...curve(longest, longest.kaula, { label: "Kaula's rule", dash: "dashed" }),
    ],
    heading: (degree) =>
      `Degree ${degree} · half wavelength ${distance((Math.PI * model.radius) / Math.max(degree, 1))}`,
  });
}

function create(context: TabContext): TabContent {
  const [inUnit, isLog] = [signal(false), signal(true)];
  const followed = followJob(
    context,
    "spectra",
    (subject) => inputFor(subject, context.app.bench.project.value.models, inUnit.value),
    (input, spectra) => draw(input, spectra, isLog.value),
  );
  const unitBox = shownWhen(
    checkBox("In the map's unit", inUnit),
    () => context.subject.value && hasOwnSpectrum(context.subject.value.request),
  );
  return { ...followed, controls: [checkBox("Logarithmic degrees", isLog), unitBox] };
}

export const SPECTRUM_TAB: ChartTab = { label: "Spectrum", obstacle: needsCoefficients, create };
