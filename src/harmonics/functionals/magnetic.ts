/** The elements of B = −∇V, in the geodetic frame. */
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { type CompoundFunctional, compound } from "./functional.ts";

type Entry = Pick<CompoundFunctional, "name" | "label" | "formula" | "description"> & Partial<CompoundFunctional>;

function element(entry: Entry, value: (east: number, north: number, up: number) => number): CompoundFunctional {
  return compound({
    group: "Magnetic field",
    modelKind: "magnetic",
    unit: "nT",
    ...entry,
    async compute(evaluation): Promise<Float64Array> {
      const [x, y, z] = await evaluation.derivatives({ rank: 1, part: "whole", rotates: false }, "station");
      return evaluation.map("station", ({ index, latitude, cosLongitude, sinLongitude }) => {
        const [sin, cos] = [Math.sin(latitude * RADIANS_PER_DEGREE), Math.cos(latitude * RADIANS_PER_DEGREE)];
        const outward = -(x[index] * cosLongitude + y[index] * sinLongitude);
        return value(
          x[index] * sinLongitude - y[index] * cosLongitude,
          -z[index] * cos - outward * sin,
          outward * cos - z[index] * sin,
        );
      });
    },
  });
}

function component(
  name: string,
  direction: string,
  classic: string,
  value: Parameters<typeof element>[1],
): CompoundFunctional {
  const description = `The field's ${direction}ward part, in the geodetic frame.`;
  return element(
    { name, label: `B ${direction}`, formula: `B·${direction} = ${classic}`, description, isLinear: true },
    value,
  );
}

export const MAGNETIC_FUNCTIONALS = [
  element(
    {
      name: "total_intensity",
      label: "Total intensity",
      formula: "F = |B|",
      description: "The field's strength.",
      signed: false,
    },
    (east, north, up) => Math.sqrt(east * east + north * north + up * up),
  ),
  element(
    {
      name: "horizontal_intensity",
      label: "Horizontal intensity",
      formula: "H = √(X² + Y²)",
      description: "The strength of its level part.",
      signed: false,
    },
    (east, north) => Math.sqrt(east * east + north * north),
  ),
  element(
    {
      name: "declination",
      label: "Declination",
      unit: "deg",
      formula: "D = atan2(Y, X)",
      description: "From true north to magnetic north, positive east.",
    },
    (east, north) => Math.atan2(east, north) / RADIANS_PER_DEGREE,
  ),
  element(
    {
      name: "inclination",
      label: "Inclination",
      unit: "deg",
      formula: "I = atan2(Z, H)",
      description: "The field's dip, positive down.",
    },
    (east, north, up) => Math.atan2(-up, Math.sqrt(east * east + north * north)) / RADIANS_PER_DEGREE,
  ),
  component("b_e", "east", "Y", (east) => east),
  component("b_n", "north", "X", (_east, north) => north),
  component("b_u", "up", "−Z", (_east, _north, up) => up),
];
