/** Regional fields: a fitted polynomial, or a harmonic model's field. */
import { isGravityModel, type MagneticModel, type Model } from "../data/harmonic-model.ts";
import type { Points } from "../data/stations.ts";
import { isEarth } from "../geodesy/ellipsoid.ts";
import type { SynthesisOptions } from "../harmonics/options.ts";
import { synthesize } from "../harmonics/synthesize.ts";
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import { rounded } from "./figures.ts";
import { fitPolynomial, polynomialTerms } from "./polynomial.ts";
import { degreesOf, type StepContext, type StepResult } from "./step-context.ts";
import type { ModelRegionalStep, PolynomialStep } from "./steps.ts";
import { QUANTITIES, type Survey } from "./survey.ts";

/** The core's field outweighs the crust's up to this degree. */
const LAST_CORE_DEGREE = 15;
const COMPONENTS = ["b_e", "b_n", "b_u"];

/** By the axial dipole, which is about 30,000 nT. Models of the crust may list one of some nT. */
const hasMainField = ({ c }: MagneticModel): boolean => Math.abs(c[1]) > 1000;

function subtract(survey: Survey, regional: Float64Array, description: string, warnings: string[] = []): StepResult {
  const { quantity, unit, values } = survey;
  return {
    survey: { ...survey, values: values.map((value, i) => value - regional[i]) },
    label: quantity === "total_intensity" ? QUANTITIES.total_field.label : undefined,
    parts: [{ name: "regional", unit, values: regional }],
    conventions: { regional: `${description}, subtracted` },
    warnings,
  };
}

export async function removePolynomial(survey: Survey, { degree }: PolynomialStep): Promise<StepResult> {
  const { stations, values, errors } = survey;
  const count = values.filter(Number.isFinite).length;
  if (count <= polynomialTerms(degree)) {
    throw new InputError(
      `A polynomial of degree ${degree} has ${polynomialTerms(degree)} terms, and would leave nothing of ${count} values. Lower the degree.`,
    );
  }
  const polynomial = fitPolynomial(stations, values, degree, errors);
  const regional = values.map((_, i) => polynomial(stations.x[i], stations.y[i]));
  return subtract(survey, regional, `the least-squares polynomial of degree ${degree}`);
}

type Synthesis = (model: Model, options: SynthesisOptions) => Promise<Float64Array[]>;

/** The crust's field along the core's. A model of the crust alone takes that direction from the built-in one. */
async function crustalAnomaly(
  model: MagneticModel,
  { maxDegree = model.maxDegree, epoch }: ModelRegionalStep,
  context: StepContext,
  synthesis: Synthesis,
): Promise<Float64Array> {
  if (Math.min(maxDegree, model.maxDegree) <= LAST_CORE_DEGREE) {
    throw new InputError(
      `These values are an anomaly already, and ${model.name} holds only the main field up to degree ${Math.min(maxDegree, model.maxDegree)}. ` +
        `Use a model of the crust, beyond degree ${LAST_CORE_DEGREE}, or a polynomial.`,
    );
  }
  const crust = await synthesis(model, { functionals: COMPONENTS, minDegree: LAST_CORE_DEGREE + 1, maxDegree, epoch });
  const core = hasMainField(model)
    ? await synthesis(model, { functionals: COMPONENTS, maxDegree: LAST_CORE_DEGREE, epoch })
    : await synthesis(await context.model(undefined, "magnetic"), { functionals: COMPONENTS });
  return crust[0].map(
    (_, i) =>
      (crust[0][i] * core[0][i] + crust[1][i] * core[1][i] + crust[2][i] * core[2][i]) /
      Math.hypot(core[0][i], core[1][i], core[2][i]),
  );
}

export async function removeModelField(
  survey: Survey,
  step: ModelRegionalStep,
  context: StepContext,
  task: Task,
): Promise<StepResult> {
  const { quantity, heightDatum } = survey;
  const kind = quantity === "total_field" || quantity === "total_intensity" ? "magnetic" : "gravity";
  const model = await context.model(step.model, kind);
  if (model.kind === "surface" || (model.kind ?? "gravity") !== kind) {
    throw new InputError(`The regional of these values needs a ${kind} model, and ${model.name} is not one.`);
  }
  const { longitudes, latitudes } = degreesOf(survey, context, "A model's regional");
  const places: Points = { x: longitudes, y: latitudes, z: survey.stations.z };
  const warnings: string[] = [];
  const synthesis: Synthesis = async (source, options) => {
    const result = await synthesize(context.engine, source, places, { ...options, ...task });
    warnings.push(...result.warnings);
    return result.fields.map(({ values }) => values);
  };
  const { maxDegree, epoch } = step;
  const source = `${model.name} to degree ${Math.min(maxDegree ?? Infinity, model.maxDegree)}`;
  if (!isEarth(model)) warnings.push(`${model.name} is not a model of the Earth.`);

  if (isGravityModel(model)) {
    const terrain = heightDatum === "ellipsoid" ? "heights" : "heights_over_geoid";
    const [regional] = await synthesis(model, { functionals: ["gravity_disturbance"], terrain, maxDegree, epoch });
    if (quantity === "bouguer_disturbance") {
      warnings.push(
        `${model.name} holds the terrain's attraction, which the Bouguer correction has removed already: its long waves are now removed twice. A polynomial avoids that.`,
      );
    }
    return subtract(survey, regional, `the gravity disturbance of ${source}, at the stations`, warnings);
  }
  if (quantity === "total_field") {
    const regional = await crustalAnomaly(model, step, context, synthesis);
    return subtract(survey, regional, `the anomaly of ${source}, from degree ${LAST_CORE_DEGREE + 1}`, warnings);
  }
  if (!hasMainField(model)) throw new InputError(`${model.name} has no main field to subtract from a total intensity.`);
  const [regional] = await synthesis(model, { functionals: ["total_intensity"], maxDegree, epoch });
  const year = model.variation && rounded(epoch ?? model.variation.defaultEpoch, 6);
  if (year && epoch === undefined) {
    warnings.push(`The main field is taken in ${year}. It changes by up to 150 nT a year: give the survey's epoch.`);
  }
  return subtract(survey, regional, `the total intensity of ${source}${year ? `, in ${year}` : ""}`, warnings);
}
