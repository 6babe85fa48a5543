/** Data that ship with the page. Paths are relative to it. */
export const BUILT_IN_EARTH = {
  id: "built-in-earth",
  path: "data/earth.gfc.gz",
  name: "Built-in Earth",
  source: "Derived from the EGM96 geoid grid",
} as const;

export const BUILT_IN_TOPOGRAPHY = { path: "data/topography.asc.gz", source: "NOAA ETOPO5, 15′ means" } as const;
