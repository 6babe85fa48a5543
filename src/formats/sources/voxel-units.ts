/** UBC's model files state no unit. Its gravity programs use g/cm³, and its magnetic ones SI. */

export type VoxelUnit = "g/cm³" | "kg/m³" | "SI";

export interface UnitMeaning {
  /** As it is typed in an option. */
  readonly choice: string;
  readonly property: "density" | "susceptibility";
  /** To `siUnit`. */
  readonly factor: number;
  readonly siUnit: string;
  /** What programs write for air: no rock has these values in this unit. */
  readonly markers: readonly number[];
}

const ANY_UNIT = [-9999, -99999, -999999, 1e-8];

export const VOXEL_UNITS: Record<VoxelUnit, UnitMeaning> = {
  "g/cm³": { choice: "g/cm3", property: "density", factor: 1000, siUnit: "kg/m³", markers: [-100, ...ANY_UNIT] },
  "kg/m³": { choice: "kg/m3", property: "density", factor: 1, siUnit: "kg/m³", markers: ANY_UNIT },
  SI: { choice: "si", property: "susceptibility", factor: 1, siUnit: "SI", markers: [-100, -1, ...ANY_UNIT] },
};

/** g/cm³: above osmium's density, so larger numbers are in another unit. */
export const DENSEST = 25;

export function unitOfChoice(choice?: string): VoxelUnit | undefined {
  return (Object.keys(VOXEL_UNITS) as VoxelUnit[]).find((unit) => VOXEL_UNITS[unit].choice === choice);
}

/** To kg/m³, from a unit as files spell it in lower case. Undefined if it is no unit of density. */
export function densityFactor(unit: string): number | undefined {
  const plain = unit.normalize("NFKD").replace(/[\s_./^*·−-]|per/g, "");
  if (/^(g(cc|cm3)|tm3)$/.test(plain)) return 1000;
  return plain === "" || plain === "kgm3" ? 1 : undefined;
}
