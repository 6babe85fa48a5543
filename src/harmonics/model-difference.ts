import { coefficientCount, isGravityModel, type Model } from "../data/harmonic-model.ts";
import { InputError } from "../numerics/errors.ts";

/** The potential is (gm/r) Σ (radius/r)ⁿ…; a magnetic one has radius² for gm, and a surface series neither. */
export function scalesOf(model: Model): { gm: number; radius: number } {
  if (isGravityModel(model)) return model;
  return model.kind === "magnetic" ? { gm: model.radius ** 2, radius: model.radius } : { gm: 1, radius: 1 };
}

/** What converts degree n of `other` to the constants of `model`. */
export function rescaling(model: Model, other: Model): (degree: number) => number {
  const [to, from] = [scalesOf(model), scalesOf(other)];
  return (degree) => (from.gm / to.gm) * (from.radius / to.radius) ** degree;
}

export function checkComparable(model: Model, other: Model): void {
  const [kind, otherKind] = [model, other].map((one) => one.kind ?? "gravity");
  if (kind !== otherKind) {
    throw new InputError(
      `${model.name} is a ${kind} model and ${other.name} a ${otherKind} one: they cannot be subtracted.`,
    );
  }
  if (Math.abs(rescaling(model, other)(0) - 1) > 0.05) {
    throw new InputError(`${model.name} and ${other.name} are not models of one body, by their GM and radius.`);
  }
}

interface Difference {
  readonly other: WeakRef<Float64Array>;
  readonly scales: string;
  readonly c: Float64Array;
  readonly s: Float64Array;
}

/** The last one for each model, so that the engines find their upload again. */
const differences = new WeakMap<Float64Array, Difference>();

/** Of two static models. Subtracting coefficients, not results, keeps f32 accurate for millimetre signals. */
export function subtractModels<Kind extends Model>(model: Kind, other: Model): Kind {
  const maxDegree = Math.max(model.maxDegree, other.maxDegree);
  const scale = rescaling(model, other);
  const scales = `${scale(0)} ${scale(1)} ${model.maxDegree} ${other.maxDegree}`;
  let known = differences.get(model.c);
  if (known?.other.deref() !== other.c || known.scales !== scales) {
    const [c, s] = (["c", "s"] as const).map((part) => {
      const values = new Float64Array(coefficientCount(maxDegree));
      values.set(model[part].subarray(0, coefficientCount(model.maxDegree)));
      const subtracted = other[part];
      for (let degree = 0, i = 0; degree <= other.maxDegree; degree++) {
        const factor = scale(degree);
        for (const end = i + degree + 1; i < end; i++) values[i] -= factor * subtracted[i];
      }
      return values;
    });
    known = { other: new WeakRef(other.c), scales, c, s };
    differences.set(model.c, known);
  }
  const degreeErrors =
    model.degreeErrors &&
    other.degreeErrors &&
    Float64Array.from({ length: maxDegree + 1 }, (_, n) =>
      Math.hypot(model.degreeErrors?.[n] ?? 0, scale(n) * (other.degreeErrors?.[n] ?? 0)),
    );
  return { ...model, name: `${model.name} − ${other.name}`, maxDegree, c: known.c, s: known.s, degreeErrors };
}
