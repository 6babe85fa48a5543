/** The size and direction of gravity at the stations. */
import { normalGravity, normalGravityVector } from "../../geodesy/normal-field.ts";
import { MGAL, RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { Evaluation, Level } from "../evaluation.ts";
import type { Part } from "../potential.ts";
import { type CompoundFunctional, compound } from "./functional.ts";
import { GROUPS, POTENTIAL_SUM } from "./radial.ts";

const ARCSECOND = RADIANS_PER_DEGREE / 3600;

/** |∇W|, or without the rotation |∇V|, in mGal. */
export async function gravityAt(
  evaluation: Evaluation,
  level: Level,
  part: Part,
  rotates = true,
): Promise<Float64Array> {
  const [x, y, z] = await evaluation.derivatives({ rank: 1, part, rotates }, level);
  return x.map((_, i) => Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]) / MGAL);
}

/** In mGal. */
export function normalGravityAt(evaluation: Evaluation, level: Level): Float64Array {
  return evaluation.map(level, ({ place }) => normalGravity(evaluation.settings.ellipsoid, place) / MGAL);
}

/** @param angle - from the zenith's parts to the north, to the east, and along the normal zenith */
function deflection(
  suffix: string,
  label: string,
  formula: string,
  angle: (north: number, east: number, up: number) => number,
): CompoundFunctional {
  return compound({
    name: `vertical_deflection_${suffix}`,
    label: `Deflection, ${label}`,
    group: "Deflection of the vertical",
    unit: "arcsec",
    formula,
    description:
      "The angle between gravity and normal gravity at one point; positive where the true zenith lies north or east.",
    signed: suffix !== "abs",
    async compute(evaluation): Promise<Float64Array> {
      const [x, y, z] = await evaluation.derivatives({ rank: 1, part: "restored", rotates: true }, "station");
      return evaluation.map("station", ({ index, place, cosLongitude, sinLongitude }) => {
        const [normalOut, normalNorth] = normalGravityVector(evaluation.settings.ellipsoid, place);
        const size = Math.sqrt(normalOut * normalOut + normalNorth * normalNorth);
        const outward = x[index] * cosLongitude + y[index] * sinLongitude;
        const north = (z[index] * normalOut - outward * normalNorth) / size;
        const east = x[index] * sinLongitude - y[index] * cosLongitude;
        return angle(north, east, (outward * normalOut + z[index] * normalNorth) / size) / ARCSECOND;
      });
    },
  });
}

const SIZE = { group: GROUPS.gravity, unit: "mGal", signed: false };

export const GRAVITY_FUNCTIONALS = [
  compound({
    ...SIZE,
    name: "gravity_ell",
    aliases: ["gravity"],
    label: "Gravity",
    formula: "g = |∇W|",
    description: "The size of gravity, with the centrifugal part of the ellipsoid's rotation.",
    compute: (evaluation) => gravityAt(evaluation, "station", "whole"),
  }),
  compound({
    ...SIZE,
    name: "gravitation_ell",
    aliases: ["gravitation"],
    label: "Gravitation",
    formula: "|∇V|",
    description: "The size of the attraction, without the centrifugal part.",
    compute: (evaluation) => gravityAt(evaluation, "station", "whole", false),
  }),
  compound({
    ...SIZE,
    name: "normal_gravity",
    label: "Normal gravity",
    formula: "γ = |∇U|",
    description:
      "The level ellipsoid's gravity in closed form, at any height. Below it, the outer field is continued down.",
    compute: async (evaluation) => normalGravityAt(evaluation, "station"),
  }),
  compound({
    ...SIZE,
    name: "normal_gravity_ell",
    label: "Normal gravity on the ellipsoid",
    formula: "γ(0)",
    description: "Somigliana's normal gravity.",
    takesHeight: false,
    compute: async (evaluation) => normalGravityAt(evaluation, "ellipsoid"),
  }),
  compound({
    name: "gravity_potential",
    label: "Gravity potential",
    group: GROUPS.potential,
    unit: "m²/s²",
    formula: "W = V + ω²p²/2",
    description: "The model's whole potential, with the centrifugal part of the ellipsoid's rotation.",
    signed: false,
    async compute(evaluation): Promise<Float64Array> {
      const [potential] = await evaluation.radial("V", [POTENTIAL_SUM], "station");
      const { angularVelocity } = evaluation.settings.ellipsoid;
      return evaluation.map(
        "station",
        ({ index, place }) => potential[index] + (angularVelocity * place.radius * place.cosLatitude) ** 2 / 2,
      );
    },
  }),
  deflection("ns", "north–south", "ξ ≈ −(∂T/∂φ)/(rγ)", (north, _east, up) => Math.atan2(north, up)),
  deflection("ew", "east–west", "η ≈ −(∂T/∂λ)/(rγ cos φ)", (_north, east, up) => Math.atan2(east, up)),
  deflection("abs", "total", "∠(∇W, ∇U)", (north, east, up) => Math.atan2(Math.sqrt(north * north + east * east), up)),
];
