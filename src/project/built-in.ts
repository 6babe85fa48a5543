/** Data that ship with the page. Paths are relative to it. */

export interface BuiltInModel {
  readonly id: `built-in-${string}`;
  readonly path: string;
  /** Absent: the name in the file. */
  readonly name?: string;
  readonly source: string;
}

export const BUILT_IN_EARTH = {
  id: "built-in-earth",
  path: "data/earth.gfc.gz",
  name: "Built-in Earth",
  source: "Derived from the EGM96 geoid grid",
} as const satisfies BuiltInModel;

export const BUILT_IN_MAGNETIC: BuiltInModel = {
  id: "built-in-wmm",
  path: "data/wmm.cof",
  source: "World Magnetic Model, by NOAA and BGS",
};

export const BUILT_IN_TOPOGRAPHY = { path: "data/topography.asc.gz", source: "NOAA ETOPO5, 15′ means" } as const;

export function isBuiltIn(id: string): boolean {
  return id.startsWith("built-in-");
}
