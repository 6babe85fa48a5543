/** Prisms in delimited text: six bounds, then densities, a susceptibility or a magnetisation. */
import { toComponents } from "../../data/magnetism.ts";
import type { Prisms } from "../../data/sources.ts";
import type { Content, TextFormat } from "../format.ts";
import { type BlockKind, type BlockTable, densitiesOf, gather, readBlocks } from "./block-rows.ts";
import { ANGLES, BOUNDS, COMPONENTS, prismColumns } from "./prism-columns.ts";
import { isNeedle, isPrismTable, settlePrismLayout } from "./prism-layout.ts";

function prismsOf(table: BlockTable): Prisms {
  const angles = gather(table, ANGLES);
  for (let at = 0; angles && at < angles.length; at += 3) {
    angles.set(toComponents({ intensity: angles[at], inclination: angles[at + 1], declination: angles[at + 2] }), at);
  }
  return {
    kind: "prisms",
    bounds: gather(table, BOUNDS) as Float64Array,
    ...densitiesOf(table),
    susceptibility: gather(table, ["susceptibility"]),
    remanence: gather(table, COMPONENTS) ?? angles,
  };
}

const PRISMS: BlockKind = {
  noun: "prism",
  properties: "density, susceptibility, or mag_e, mag_n and mag_u",
  units: "m, km, ft, kg/m³, g/cm³, SI or A/m",
  columnsOf: prismColumns,
  faultOfSides(values, at, named): string | undefined {
    const low = [0, 2].find((side) => values[at + side] > values[at + side + 1]);
    return low === undefined ? undefined : `${named(low)} lies beyond ${named(low + 1)}. Swap them.`;
  },
  content(table, warnings): Content {
    const prisms = prismsOf(table);
    const isSmallPlace = prisms.bounds.every((value, at) => at % 6 > 3 || Math.abs(value) <= 360);
    if (isSmallPlace && isNeedle(prisms.bounds)) {
      warnings.push("The sides look like degrees or kilometres, but are read as metres.");
    }
    return { kind: "prisms", prisms };
  },
};

export const prismTable: TextFormat = {
  name: "prism-table",
  description: "table of prisms",
  recognises: isPrismTable,
  open: (reading) => readBlocks(PRISMS, reading, settlePrismLayout(reading)),
};
