/**
 * The attraction of the terrain about one station: a disc at the level of the ground there, in closed form, plus the
 * relief about that level, summed in zones of rings and sectors that are refined until they meet a tolerance.
 */
import { G, MGAL } from "../../geodesy/units.ts";
import { gaussLegendre } from "../../numerics/gauss-legendre.ts";
import { FlatRing, type Ring, SphericalRing } from "./columns.ts";
import { COVER, LAND, MOMENTS, SEA, setMoments } from "./terrain-pyramid.ts";
import type { TerrainView } from "./terrain-view.ts";

export interface Site {
  readonly view: TerrainView;
  /** Of the station, above sea level. */
  readonly height: number;
  /** Of the ground or the sea floor under it. The grid is bent to pass through that. */
  readonly ground: number;
  /** kg/m³: of what lies above sea level, and of what is missing below it. */
  readonly landDensity: number;
  readonly seaDeficit: number;
}

/** mGal */
export interface TerrainEffect {
  flat: number;
  spherical: number;
  /** Whether the grid has gaps or ends within the radius. */
  isCut: boolean;
  isUnsettled: boolean;
}

/** Outer over inner radius. */
const ZONE_RATIO = 3;
/** The innermost zone, a full disc, is at most this many cells in radius. */
const INNERMOST = 0.25;
/** Makes a zone's compartments about square. */
const SECTORS_PER_RING = 6;
/** The bend fades over so many cells, or over so many times its own height, which keeps its slope under 0.15. */
const BEND = { cells: 1.5, heights: 10 };

const RULES = [2, 3, 5, 8, 13, 21, 34, 55, 89].map((rings) => {
  const sectors = SECTORS_PER_RING * rings;
  const azimuths = Float64Array.from({ length: sectors }, (_, sector) => (2 * Math.PI * (sector + 0.3)) / sectors);
  return { ...gaussLegendre(rings), east: azimuths.map(Math.sin), north: azimuths.map(Math.cos) };
});

const place = new Float64Array(2);
const moments = new Float64Array(MOMENTS);

/** The mean of `column` over a block's heights, from their mean and mean square, to second order. */
function overBlock(ring: Ring, first: number, atSeaLevel: number): number {
  const mean = moments[first] / moments[COVER];
  if (mean === 0) return atSeaLevel;
  const variance = moments[first + 1] / moments[COVER] - mean * mean;
  if (variance < 1e-6) return ring.column(mean);
  const spread = Math.sqrt(variance);
  return (ring.column(mean - spread) + ring.column(mean + spread)) / 2;
}

/** Gives the density times `column` of the block in `moments`, less that of level ground. */
function reliefOn(ring: Ring, { ground, landDensity, seaDeficit }: Site): () => number {
  const atSeaLevel = ring.column(0);
  const level = landDensity * ring.column(Math.max(ground, 0)) + seaDeficit * ring.column(Math.min(ground, 0));
  return () => landDensity * overBlock(ring, LAND, atSeaLevel) + seaDeficit * overBlock(ring, SEA, atSeaLevel) - level;
}

function sumZone(site: Site, inner: number, outer: number, rule: (typeof RULES)[number]): TerrainEffect {
  const { view, height, ground } = site;
  const { nodes, weights, east, north } = rule;
  const bend = ground - view.height;
  const bendRadius = bend ? Math.max(BEND.cells * view.cellSize, BEND.heights * Math.abs(bend)) : 0;
  const sum = { flat: 0, spherical: 0, isCut: false, isUnsettled: false };
  for (let k = 0; k < nodes.length; k++) {
    const share = nodes[k];
    const distance = inner ? inner * (outer / inner) ** share : outer * share;
    const width = weights[k] * (inner ? distance * Math.log(outer / inner) : outer);
    const arc = (2 * Math.PI * distance) / east.length;
    const fade = Math.max(0, 1 - distance / bendRadius);
    const lift = bend * fade * fade * (3 - 2 * fade);
    const level = lift ? 0 : Math.floor(Math.log2(arc / view.cellSize));
    const circle = view.circle(distance);
    const flat = reliefOn(new FlatRing(height, distance), site);
    const spherical = reliefOn(new SphericalRing(height, distance), site);
    for (let sector = 0; sector < east.length; sector++) {
      circle(east[sector], north[sector], place);
      if (level > 0) view.pyramid.blockMoments(level, place[0], place[1], moments);
      else setMoments(moments, view.pyramid.height(place[0], place[1]) + lift);
      if (moments[COVER] < 0.5) sum.isCut = true;
      if (moments[COVER] === 0) continue;
      const weight = (G / MGAL) * moments[COVER] * arc * width;
      sum.flat += weight * flat();
      sum.spherical += weight * spherical();
    }
  }
  return sum;
}

/** Refines until two rules in a row have changed the sum by less than the tolerance; one may do so by chance. */
function settleZone(site: Site, inner: number, outer: number, tolerance: number): TerrainEffect {
  let sum = sumZone(site, inner, outer, RULES[0]);
  let lastChange = Math.abs(sum.spherical);
  for (const rule of RULES.slice(1)) {
    const finer = sumZone(site, inner, outer, rule);
    const change = Math.abs(finer.spherical - sum.spherical);
    if (change < tolerance && lastChange < 3 * tolerance) return finer;
    [sum, lastChange] = [finer, change];
  }
  return { ...sum, isUnsettled: lastChange > tolerance };
}

/**
 * @param radius - m
 * @param tolerance - mGal
 */
export function terrainEffect(site: Site, radius: number, tolerance: number): TerrainEffect {
  const { view, height, ground } = site;
  const factor = (G / MGAL) * (ground > 0 ? site.landDensity : site.seaDeficit);
  const total = {
    flat: factor * new FlatRing(height, radius).disc(ground),
    spherical: factor * new SphericalRing(height, radius).disc(ground),
    isCut: false,
    isUnsettled: false,
  };
  const zones = 1 + Math.max(0, Math.ceil(Math.log(radius / (INNERMOST * view.cellSize)) / Math.log(ZONE_RATIO)));
  for (let zone = 1, outer = radius; zone <= zones; zone++, outer /= ZONE_RATIO) {
    const sum = settleZone(site, zone < zones ? outer / ZONE_RATIO : 0, outer, tolerance / zones);
    total.flat += sum.flat;
    total.spherical += sum.spherical;
    total.isCut ||= sum.isCut;
    total.isUnsettled ||= sum.isUnsettled;
  }
  return total;
}
