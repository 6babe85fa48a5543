/** What a reader of a study's figure needs to know, in a few sentences. */
import { extent, format } from "d3";
import type { MagneticVector } from "../../data/magnetism.ts";
import { type Step, stepEntry } from "../../survey/steps.ts";
import type { DataEntry } from "../entry-types.ts";
import { continuesEdges } from "./export.ts";
import type { LayerProperty } from "./layers.ts";
import { describeReference } from "./reference.ts";
import type { StudyRequest, StudyTerms } from "./request.ts";
import type { Observation } from "./results.ts";
import { isImport, type SourceSpec, studySources } from "./study.ts";

const short = format(".4~r");
const length = (metres: number): string =>
  Math.abs(metres) >= 1000 ? `${short(metres / 1000)} km` : `${short(metres)} m`;

/** The others go by their symbols. */
const FIELD_WORDS: Readonly<Record<string, string>> = {
  g_z: "downward attraction",
  total_field: "total-field anomaly",
  total_field_exact: "exact total-field anomaly",
};

/** Parameters of how a step is computed, and not of what it means. */
const NUMERICAL = ["tolerance", "maxDistance", "maxGain", "tension"];

function describeStep(step: Step): string {
  const { label, parameters } = stepEntry(step);
  const settings = parameters.flatMap((parameter) => {
    const value = Reflect.get(step, parameter.key);
    if (value === undefined || NUMERICAL.includes(parameter.key) || parameter.isUsed?.(step) === false) return [];
    if (parameter.type === "choice") return parameter.choices[value].toLowerCase();
    if (parameter.type !== "number") return [];
    const amount = parameter.unit === "m" ? length(value) : `${short(value)} ${parameter.unit ?? ""}`;
    return `${parameter.label.toLowerCase()} ${amount.trim().replace(" °", "°")}`;
  });
  return settings.length > 0 ? `${label} (${settings.join(", ")})` : label;
}

function describeObserved({ observed, harmonic, entries, height }: StudyTerms): string | undefined {
  if (harmonic) {
    const { model, band } = harmonic;
    return `gravity disturbance of ${model.name}, degrees ${band.minDegree} to ${band.maxDegree}, at a height of ${length(height)}`;
  }
  const entry = observed.kind === "survey" && entries.find(({ id }) => id === observed.data);
  return entry ? entry.name : undefined;
}

function describeDirection({ inclination, declination }: MagneticVector): string {
  const angle = format(".1~f");
  return `inclination ${angle(inclination)}°, declination ${angle(declination)}°`;
}

function describeAmount(amount: number | string | LayerProperty, unit: string): string {
  if (typeof amount === "string") return `${amount}, in ${unit}`;
  if (typeof amount === "number") return `${short(amount)} ${unit}`;
  if (amount.base === "grid") return `${unit} from a grid`;
  const [low = 0, high = 0] = extent(amount.painted ?? []);
  return `${[...new Set([low, high].map((added) => short(amount.level + added)))].join(" to ")} ${unit}`;
}

function describeSource(source: SourceSpec, isMagnetic: boolean, solids: readonly DataEntry[]): string {
  const [property, unit] = isMagnetic ? (["susceptibility", "SI"] as const) : (["density", "kg/m³"] as const);
  const facts: (string | false | undefined)[] = [];
  if (isImport(source)) {
    const entry = solids.find(({ id }) => id === source.data);
    const range = entry?.kind === "voxels" && source.property === property ? entry.range : undefined;
    const factor = source.scale === 1 ? "" : `, times ${short(source.scale)}`;
    facts.push(
      range ? `${range.map((end) => short(end * source.scale)).join(" to ")} ${unit}` : `as imported${factor}`,
      !!source.cutOff && `cells under ${short(Math.abs(source.cutOff * source.scale))} ${unit} in size dropped`,
      source.painted && "then painted",
    );
  } else {
    const { compactionDepth, depthTerms } = source;
    const varies = !isMagnetic && (compactionDepth || depthTerms.some(Boolean));
    facts.push(describeAmount(source[property], unit) + (varies ? " at the top" : ""));
    if (varies) facts.push(compactionDepth ? `fading over ${length(compactionDepth)}` : "changing with depth");
  }
  const { remanence } = source;
  if (isMagnetic && remanence)
    facts.push(`remanence ${short(remanence.intensity)} A/m at ${describeDirection(remanence)}`);
  return `${source.name} (${facts.join(", ")})`;
}

/** @param offset - in the computed field, be it fitted or typed */
export function studyCaption(request: StudyRequest, observation: Observation, offset: number): Record<string, string> {
  const { terms, reference, solids } = request;
  const { observed, geometry } = terms;
  const { ambient, unit, hasValues } = observation;
  const sources = studySources(request).filter(({ visible }) => visible);
  const kind = ambient ? "susceptibilities" : reference ? "densities" : "density contrasts";
  const north = geometry.crs || geometry.frame === "geographic" ? "true" : "grid";
  const computed = [
    `the ${FIELD_WORDS[observation.field] ?? observation.field} of the sources, ${geometry.spherical ? "on a sphere" : "in a flat frame"}`,
    continuesEdges(request, geometry) && "with layers continued past the region's edges",
    offset !== 0 &&
      `plus a ${request.offset === undefined ? "fitted" : "fixed"} offset of ${format(".3~r")(offset)} ${unit}`,
  ];
  const sentences = {
    [hasValues ? "observed" : "stations"]: describeObserved(terms),
    processing: observed.kind === "survey" && observed.steps.map(describeStep).join("; "),
    computed: computed.filter(Boolean).join(", "),
    [`sources and their ${kind}`]: sources.map((source) => describeSource(source, !!ambient, solids)).join("; "),
    "taken off the layers": !ambient && reference && describeReference(reference),
    "ambient field":
      ambient && `${Math.round(ambient.intensity)} nT, ${describeDirection(ambient)} from ${north} north`,
    residual: hasValues && "observed minus computed",
    coordinates: geometry.crs,
  };
  return Object.fromEntries(Object.entries(sentences).filter((entry): entry is [string, string] => !!entry[1]));
}
