import type { Model } from "../../../data/harmonic-model.ts";
import { type MagneticVector, toAngles } from "../../../data/magnetism.ts";
import { synthesize } from "../../../harmonics/synthesize.ts";
import { InputError } from "../../../numerics/errors.ts";
import { BUILT_IN_EARTH, BUILT_IN_MAGNETIC } from "../../built-in.ts";
import { sameInput } from "../../evaluation/same-input.ts";
import { type ModelReference, modelReference } from "../../project.ts";
import type { StudyFrame } from "../../study/frame.ts";
import type { StudyTerms } from "../../study/request.ts";
import type { AmbientField } from "../../study/results.ts";
import { USUAL_AMBIENT } from "../../study/study.ts";
import { openBuiltIn } from "../open-job.ts";
import type { Session } from "../session.ts";
import { Memory } from "./memory.ts";

const builtIns = new Memory<ModelReference>(2);

/** A listed model, or a built-in one, which is read if need be. */
export async function modelOf(session: Session, { models }: Pick<StudyTerms, "models">, id: string): Promise<Model> {
  const builtIn = [BUILT_IN_EARTH, BUILT_IN_MAGNETIC].find((model) => model.id === id);
  const reference =
    models.find((model) => model.id === id) ??
    (builtIn &&
      (await builtIns.recall(session, id, async () => modelReference(await openBuiltIn(session, builtIn, {})))));
  if (!reference) {
    throw new InputError(
      "A model that the study uses is no longer in the project. Open its file again, or choose another.",
    );
  }
  return session.holdings.model(reference);
}

/** From a declination that counts from true north to one that counts from the northing axis. */
export function onGrid({ intensity, inclination, declination }: MagneticVector, frame: StudyFrame): MagneticVector {
  return { intensity, inclination, declination: declination - frame.convergence };
}

async function evaluateAmbient(
  session: Session,
  terms: StudyTerms,
  frame: StudyFrame,
): Promise<AmbientField | undefined> {
  const { ambient } = terms;
  const described = (vector: MagneticVector, source: string, warnings: readonly string[] = []): AmbientField => {
    const { intensity, inclination, declination } = vector;
    return {
      intensity,
      inclination,
      declination,
      gridDeclination: onGrid(vector, frame).declination,
      source,
      warnings,
    };
  };
  const isUntouched = terms.observed.kind === "survey" && sameInput(ambient, USUAL_AMBIENT);
  const reminder = "The ambient field is only a usual one. Type the survey's, or take it from a magnetic model.";
  if (ambient?.kind !== "model") return ambient && described(ambient, "typed", isUntouched ? [reminder] : []);
  const place = frame.toDegrees(frame.centre);
  if (!place) {
    throw new InputError(
      "A magnetic model needs the study's place on the globe. Name its coordinate system, or type the ambient field.",
    );
  }
  const model = await modelOf(session, terms, ambient.model);
  const options = { functionals: ["b_e", "b_n", "b_u"], epoch: ambient.epoch };
  const { fields, warnings } = await session.withEngine((engine) =>
    synthesize(engine.exact, model, { x: [place.lon], y: [place.lat], z: [0] }, options),
  );
  const [east, north, up] = fields.map(({ values }) => values[0]);
  const epoch = ambient.epoch ?? model.variation?.defaultEpoch;
  const source = `${model.name}${epoch === undefined ? "" : ` at ${epoch.toFixed(1)}`}, at the region's centre`;
  const isUndated = terms.observed.kind === "survey" && ambient.epoch === undefined && epoch !== undefined;
  const undated = isUndated
    ? [`The ambient field is that of ${epoch.toFixed(1)}. Give the survey's date under Ambient field.`]
    : [];
  return described(toAngles([east, north, up]), source, [...warnings, ...undated]);
}

const fields = new Memory<AmbientField | undefined>(4);

export function ambientOf(session: Session, terms: StudyTerms, frame: StudyFrame): Promise<AmbientField | undefined> {
  return fields.recall(session, [terms.ambient, terms.geometry, terms.models, terms.observed.kind], () =>
    evaluateAmbient(session, terms, frame),
  );
}
