/** The vector, the tensor with its invariants, and the third derivatives, in local or Earth-fixed axes. */
import { EOTVOS, MGAL } from "../../geodesy/units.ts";
import { COMPONENTS, componentIndex, type Rank } from "../cartesian-sums.ts";
import type { Evaluation, Station } from "../evaluation.ts";
import { type CompoundFunctional, compound } from "./functional.ts";

const RANKS = [
  { rank: 1, group: "Vector", noun: "Attraction", unit: "mGal", size: MGAL, power: "" },
  { rank: 2, group: "Gradient tensor", noun: "Gradient", unit: "E", size: EOTVOS, power: "²" },
  { rank: 3, group: "Third derivatives", noun: "Derivative", unit: "E/km", size: EOTVOS / 1000, power: "³" },
] as const;

const LOCAL_WORDS: Readonly<Record<string, string>> = { e: "east", n: "north", z: "down" };

function earthFixed(evaluation: Evaluation, rank: Rank): Promise<Float64Array[]> {
  const { derivativesOf = "T" } = evaluation.options;
  const part = derivativesOf === "T" ? "disturbing" : "whole";
  // In a difference the centrifugal potential cancels.
  return evaluation.derivatives(
    { rank, part, rotates: derivativesOf === "W" && !evaluation.settings.minus },
    "station",
  );
}

/** Writes east, north and down as Earth-fixed unit vectors. Down is toward the centre. */
function writeLocalAxes(
  { cosLongitude, sinLongitude, place: { sinLatitude, cosLatitude } }: Station,
  axes: Float64Array,
): void {
  axes[0] = -sinLongitude;
  axes[1] = cosLongitude;
  axes[3] = -sinLatitude * cosLongitude;
  axes[4] = -sinLatitude * sinLongitude;
  axes[5] = cosLatitude;
  axes[6] = -cosLatitude * cosLongitude;
  axes[7] = -cosLatitude * sinLongitude;
  axes[8] = -sinLatitude;
}

async function localComponent(evaluation: Evaluation, directions: string, size: number): Promise<Float64Array> {
  const rank = directions.length as Rank;
  const components = await earthFixed(evaluation, rank);
  // One term for each ordered choice of Earth-fixed axes, with the places in `axes` of its direction cosines.
  const terms = Array.from({ length: 3 ** rank }, (_, term) => {
    const chosen = [...directions].map((_, slot) => Math.floor(term / 3 ** slot) % 3);
    return {
      values: components[componentIndex(chosen.map((axis) => "xyz"[axis]).join(""))],
      cosines: chosen.map((axis, slot) => 3 * "enz".indexOf(directions[slot]) + axis),
    };
  });
  const axes = new Float64Array(9);
  return evaluation.map("station", (station) => {
    writeLocalAxes(station, axes);
    let sum = 0;
    for (const { values, cosines } of terms) {
      let term = values[station.index];
      for (let slot = 0; slot < rank; slot++) term *= axes[cosines[slot]];
      sum += term;
    }
    return sum / size;
  });
}

function componentsOfRank({ rank, group, noun, unit, size, power }: (typeof RANKS)[number]): CompoundFunctional[] {
  const shared = { unit, isLinear: true, takesPotential: true, arrays: COMPONENTS[rank].length + 1 };
  const formula = (axes: string): string => `∂${power}T/${[...axes].map((axis) => `∂${axis}`).join("")}`;
  const local = COMPONENTS[rank].map((axes) => {
    const directions = axes.replaceAll("x", "e").replaceAll("y", "n");
    const words = [...directions].map((direction) => LOCAL_WORDS[direction]).join(", ");
    return compound({
      ...shared,
      name: `g_${directions}`,
      label: `${noun} g_${directions}`,
      group: `${group}, local`,
      formula: formula(directions),
      description: `Along ${words}. Down is toward the body's centre; at a pole, north follows the meridian.`,
      compute: (evaluation) => localComponent(evaluation, directions, size),
    });
  });
  const fixed = COMPONENTS[rank].map((axes, index) =>
    compound({
      ...shared,
      name: `ecef_${axes}`,
      label: `${noun} ecef_${axes}`,
      group: `${group}, Earth-fixed`,
      formula: formula(axes.toUpperCase()),
      description: "Along axes fixed to the body: X through longitude 0, Y through 90°E, Z through the north pole.",
      compute: async (evaluation) => (await earthFixed(evaluation, rank))[index].map((value) => value / size),
    }),
  );
  return [...local, ...fixed];
}

type InvariantEntry = Pick<CompoundFunctional, "name" | "label" | "unit" | "formula" | "signed">;

/** After Pedersen and Rasmussen (1990). */
function invariant(entry: InvariantEntry, value: (minors: number, determinant: number) => number): CompoundFunctional {
  return compound({
    ...entry,
    group: "Tensor invariants",
    description: "A number formed from the gradient tensor that does not depend on the axes.",
    takesPotential: true,
    arrays: 7,
    async compute(evaluation): Promise<Float64Array> {
      const [xx, xy, xz, yy, yz, zz] = await earthFixed(evaluation, 2);
      return xx.map((_, i) => {
        const minors = xx[i] * yy[i] + yy[i] * zz[i] + xx[i] * zz[i] - xy[i] ** 2 - yz[i] ** 2 - xz[i] ** 2;
        const determinant =
          xx[i] * (yy[i] * zz[i] - yz[i] ** 2) +
          xy[i] * (yz[i] * xz[i] - xy[i] * zz[i]) +
          xz[i] * (xy[i] * yz[i] - xz[i] * yy[i]);
        return value(minors / EOTVOS ** 2, determinant / EOTVOS ** 3);
      });
    },
  });
}

export const DERIVATIVE_FUNCTIONALS = [
  ...RANKS.slice(0, 2).flatMap(componentsOfRank),
  invariant(
    { name: "invariant_i1", label: "Invariant I₁", unit: "E²", formula: "λ₁λ₂ + λ₂λ₃ + λ₁λ₃", signed: false },
    (minors) => minors,
  ),
  invariant(
    { name: "invariant_i2", label: "Invariant I₂", unit: "E³", formula: "λ₁λ₂λ₃", signed: true },
    (_, determinant) => determinant,
  ),
  invariant(
    {
      name: "invariant_ratio",
      label: "Dimensionality",
      unit: "",
      formula: "−(I₂/2)²/(I₁/3)³: 0 for a line source, 1 for a point",
      signed: false,
    },
    (minors, determinant) => -((determinant / 2) ** 2) / (minors / 3) ** 3 || 0,
  ),
  ...componentsOfRank(RANKS[2]),
];
