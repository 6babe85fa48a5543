// Tesseroids by Gauss–Legendre quadrature on pieces that are halved until each is further from the station than it is
// long (after Ouyang et al. 2022). What is still too near when it is nearly flat is summed as a prism, so stations may
// lie on and in the mass. Longitudes and latitudes come as lengths of arc on the sphere's equator. Within a piece they
// are radians from the station, and heights are metres above it. Components are in the station's own frame.
import { addPoints } from "./point-masses";
import { addFlatPiece, densityAt } from "./prisms";
import { madd } from "./simd";
import { add, both, div, mul, sub } from "./simd-math";

/** A piece is halved along an axis if the station is fewer of its half-lengths away. */
const LEAST_RATIO: f64 = 2;
/** Radians. However far the station, the integrand follows sines of the angles. */
const ANGULAR_REACH: f64 = 1.5;
/** In radii. Stations keep this far from the axis and the centre, where no piece is ever flat. */
const OFF_AXIS: f64 = 1e-9;
/** Radians. Meridians that differ by the rounding of a whole turn are one. */
const SAME_MERIDIAN: f64 = 1e-14;

/** Sine, haversine and weight of each node in longitude. */
const meridians = memory.data(24 * 32, 16);

let radius: f64 = 0;
let tolerance: f64 = 0;
let rules: usize = 0;
let ratios: usize = 0;
let verticalOnly: bool = false;

let stationX: f64 = 0;
let stationY: f64 = 0;
let stationRadius: f64 = 0;
let sinStation: f64 = 0;
let cosStation: f64 = 0;

/** Pairs of heights, then of masses per unit solid angle: the nodes along the radius, or the sheets. */
let levels: usize = 0;
let levelPairs: i32 = 0;
let sums: usize = 0;

/** Of the tesseroid in hand. */
let bounds: usize = 0;
let densities: usize = 0;
let densityTerms: i32 = 1;
let terms: usize = 0;
let top: f64 = 0;
let thickness: f64 = 0;
let flatSize: f64 = 0;

/** The weights of the one kernel that sheets are wanted for; 0 for tesseroids. */
let sheetKernel: usize = 0;
let nearestSheet: f64 = 0;

/**
 * @param rulesAt - for 1, 2, … nodes on [−1, 1]: each node, then its weight
 * @param ratiosAt - the least distance in half-lengths at which a piece takes 1, 2, … nodes; the last is 0
 */
export function useSphere(sphereRadius: f64, error: f64, rulesAt: usize, ratiosAt: usize, isVerticalOnly: bool): void {
  radius = sphereRadius;
  tolerance = error;
  rules = rulesAt;
  ratios = ratiosAt;
  verticalOnly = isVerticalOnly;
}

/** `usePrisms` must have been given room for one prism. @param levelsAt - room for the longest radial rule */
export function useTesseroids(boundsAt: usize, densitiesAt: usize, termCount: i32, levelsAt: usize): void {
  bounds = boundsAt;
  densities = densitiesAt;
  densityTerms = termCount;
  levels = levelsAt;
  sheetKernel = 0;
}

function placeStation(x: f64, y: f64, z: f64): void {
  const toPole = max(OFF_AXIS, Math.PI / 2 - abs(y) / radius);
  stationX = x;
  stationY = toPole > OFF_AXIS ? y : copysign((Math.PI / 2 - OFF_AXIS) * radius, y);
  stationRadius = max(OFF_AXIS * radius, radius + z);
  cosStation = Math.sin(toPole);
  sinStation = copysign(Math.cos(toPole), y);
}

function sine(x: f64): f64 {
  if (abs(x) > 0.125) return Math.sin(x);
  const s = x * x;
  return x + x * s * (-1.0 / 6 + s * (1.0 / 120 + s * (-1.0 / 5040 + s * (1.0 / 362880))));
}

function cosine(x: f64): f64 {
  if (abs(x) > 0.125) return Math.cos(x);
  const s = x * x;
  return 1 + s * (-0.5 + s * (1.0 / 24 + s * (-1.0 / 720 + s * (1.0 / 40320 - s * (1.0 / 3628800)))));
}

function nodeCount(ratio: f64): i32 {
  let count = 1;
  while (ratio < load<f64>(ratios + 8 * (count - 1))) count++;
  return count;
}

function ruleOf(count: i32): usize {
  return rules + 8 * count * (count - 1);
}

/** Σ weight·component for point masses, with the weights in the order of COMPONENT. */
function weighted(x: v128, y: v128, z: v128, mass: v128): v128 {
  const squared = madd(x, x, madd(y, y, mul(z, z)));
  const pull = div(mass, mul(squared, f64x2.sqrt(squared)));
  const w = sheetKernel;
  if (verticalOnly) return mul(mul(pull, z), v128.load64_splat(w, 24));
  const trace = both(load<f64>(w, 32) + load<f64>(w, 40) + load<f64>(w, 48));
  const alongX = madd(v128.load64_splat(w, 32), x, madd(v128.load64_splat(w, 56), y, mul(v128.load64_splat(w, 64), z)));
  const alongY = madd(v128.load64_splat(w, 40), y, mul(v128.load64_splat(w, 72), z));
  const form = madd(alongX, x, madd(alongY, y, mul(mul(v128.load64_splat(w, 48), z), z)));
  const vector = madd(v128.load64_splat(w, 8), x, madd(v128.load64_splat(w, 16), y, mul(v128.load64_splat(w, 24), z)));
  const tensor = sub(div(mul(both(3), form), squared), trace);
  return mul(pull, add(madd(v128.load64_splat(w), squared, vector), tensor));
}

/** All levels in one direction, which is given by its east and north parts and its versine. */
function addRay(east: f64, north: f64, versine: f64, solidAngle: f64): void {
  for (let pair = 0; pair < levelPairs; pair++) {
    const height = v128.load(levels + 32 * pair);
    const r = add(height, both(stationRadius));
    const x = mul(r, both(east));
    const y = mul(r, both(north));
    const z = madd(r, both(-versine), height);
    const mass = mul(v128.load(levels + 32 * pair, 16), both(solidAngle));
    const at = sums + 16 * pair;
    if (sheetKernel) v128.store(at, add(v128.load(at), inline.always(weighted(x, y, z, mass))));
    else inline.always(addPoints(x, y, z, mass, verticalOnly, sums));
  }
}

function placeLevels(low: f64, high: f64, ratio: f64): void {
  levelPairs = (nodeCount(ratio) + (densityTerms >> 1) + 1) >> 1;
  const half = (high - low) / 2;
  for (let pair = 0, rule = ruleOf(2 * levelPairs); pair < levelPairs; pair++, rule += 32) {
    const height = madd(f64x2(load<f64>(rule), load<f64>(rule, 16)), both(half), both(low + half));
    const r = add(height, both(stationRadius));
    const density = densityAt(terms, mul(sub(both(top), height), both(1 / thickness)));
    v128.store(levels + 32 * pair, height);
    v128.store(
      levels + 32 * pair,
      mul(mul(f64x2(load<f64>(rule, 8), load<f64>(rule, 24)), both(half)), mul(mul(r, r), density)),
      16,
    );
  }
}

function addPiece(west: f64, east: f64, south: f64, north: f64, low: f64, high: f64): void {
  const halfLon = (east - west) / 2;
  const halfLat = (north - south) / 2;
  const sinLon = inline.always(sine((west + halfLon) / 2));
  const sinLat = inline.always(sine((south + halfLat) / 2));
  const cosLat = inline.always(cosine((south + halfLat) / 2));
  const cosMiddle = max(0, cosStation * (1 - 2 * sinLat * sinLat) - 2 * sinStation * sinLat * cosLat);
  const wide = halfLon * min(1, cosMiddle + halfLat);
  const chord = 2 * sqrt(sinLat * sinLat + cosStation * cosMiddle * sinLon * sinLon);
  const aside = max(0, chord - sqrt(wide * wide + halfLat * halfLat));
  const above = sheetKernel ? nearestSheet : max(0, max(low, -high));
  const gap = sqrt(above * above + stationRadius * max(0, stationRadius + low) * aside * aside);
  const outer = stationRadius + high;
  const halfHeight = sheetKernel ? 0 : (high - low) / 2;
  const ratioLon = min(gap / (outer * wide), ANGULAR_REACH / halfLon);
  const ratioLat = min(gap / outer, ANGULAR_REACH) / halfLat;

  const lengthLon = ratioLon < LEAST_RATIO ? outer * wide : 0;
  const lengthLat = ratioLat < LEAST_RATIO ? outer * halfLat : 0;
  const longest = max(max(lengthLon, lengthLat), gap < LEAST_RATIO * halfHeight ? halfHeight : 0);
  if (longest > 0) {
    if (!sheetKernel && 2 * max(outer * max(wide, halfLat), halfHeight) < flatSize) {
      const across = stationRadius * cosStation;
      const along = stationRadius;
      const from = (top - high) / thickness;
      const share = (high - low) / thickness;
      addFlatPiece(west * across, east * across, south * along, north * along, low, high, terms, from, share, sums);
    } else if (longest === lengthLon) {
      addPiece(west, west + halfLon, south, north, low, high);
      addPiece(west + halfLon, east, south, north, low, high);
    } else if (longest === lengthLat) {
      addPiece(west, east, south, south + halfLat, low, high);
      addPiece(west, east, south + halfLat, north, low, high);
    } else {
      addPiece(west, east, south, north, low, low + halfHeight);
      addPiece(west, east, south, north, low + halfHeight, high);
    }
    return;
  }

  if (!sheetKernel) placeLevels(low, high, min(gap, outer) / halfHeight);
  const cosLon = inline.always(cosine((west + halfLon) / 2));
  const columns = nodeCount(ratioLon);
  for (let column = 0, rule = ruleOf(columns); column < columns; column++, rule += 16) {
    const s = inline.always(sine((load<f64>(rule) * halfLon) / 2));
    const c = inline.always(cosine((load<f64>(rule) * halfLon) / 2));
    const sinHalf = sinLon * c + cosLon * s;
    store<f64>(meridians + 24 * column, 2 * sinHalf * (cosLon * c - sinLon * s));
    store<f64>(meridians + 24 * column, 2 * sinHalf * sinHalf, 8);
    store<f64>(meridians + 24 * column, load<f64>(rule, 8) * halfLon, 16);
  }
  for (let rows = nodeCount(ratioLat), rule = ruleOf(rows); rows > 0; rows--, rule += 16) {
    const s = inline.always(sine((load<f64>(rule) * halfLat) / 2));
    const c = inline.always(cosine((load<f64>(rule) * halfLat) / 2));
    const sinHalf = sinLat * c + cosLat * s;
    const sinRow = 2 * sinHalf * (cosLat * c - sinLat * s);
    const versine = 2 * sinHalf * sinHalf;
    const cosRow = cosStation * (1 - versine) - sinStation * sinRow;
    const weight = load<f64>(rule, 8) * halfLat * cosRow;
    for (let at = meridians; at < meridians + 24 * columns; at += 24) {
      const turned = cosRow * load<f64>(at, 8);
      inline.always(
        addRay(
          cosRow * load<f64>(at),
          sinRow + sinStation * turned,
          versine + cosStation * turned,
          weight * load<f64>(at, 16),
        ),
      );
    }
  }
}

function snapped(angle: f64): f64 {
  return abs(angle) < SAME_MERIDIAN ? 0 : angle;
}

/** Takes a cell to the turn nearest the station, and cuts it where it passes the opposite meridian. */
function addCell(westX: f64, eastX: f64, southY: f64, northY: f64, low: f64, high: f64): void {
  const turn = 2 * Math.PI;
  const turns = turn * nearest(((westX + eastX) / 2 - stationX) / (turn * radius));
  const west = snapped((westX - stationX) / radius - turns);
  const east = snapped((eastX - stationX) / radius - turns);
  const south = (southY - stationY) / radius;
  const north = (northY - stationY) / radius;
  addPiece(max(west, -Math.PI), min(east, Math.PI), south, north, low, high);
  if (west < -Math.PI) addPiece(west + turn, Math.PI, south, north, low, high);
  if (east > Math.PI) addPiece(-Math.PI, east - turn, south, north, low, high);
}

/** Adds runs of tesseroids, each a first index and an end, to one station's sums. */
export function sumTesseroids(runs: usize, runCount: i32, x: f64, y: f64, z: f64, sumsAt: usize): void {
  placeStation(x, y, z);
  sums = sumsAt;
  const height = radius + z < stationRadius ? stationRadius - radius : z;
  // A prism of this size differs from its piece by the tolerance.
  const flat = tolerance * stationRadius * cosStation;
  for (let run = runs; run < runs + 8 * runCount; run += 8) {
    for (let index = load<i32>(run); index < load<i32>(run, 4); index++) {
      const at = bounds + 48 * index;
      terms = densities + 8 * densityTerms * index;
      top = load<f64>(at, 40) - height;
      thickness = load<f64>(at, 40) - load<f64>(at, 32);
      // The attraction, unlike the tensor, takes little from a small piece.
      flatSize = verticalOnly ? max(flat, max(sqrt(flat * thickness), tolerance * thickness) / 8) : flat;
      addCell(load<f64>(at), load<f64>(at, 8), load<f64>(at, 16), load<f64>(at, 24), load<f64>(at, 32) - height, top);
    }
  }
}

/**
 * One kernel of thin sheets of unit surface density, for a station on the meridian 0. See SheetJob.
 *
 * @param levelsAt - pairs of the sheets' heights above the station, each followed by room for two values
 * @param table - receives [offset][row][sheet]
 */
export function tabulateSheets(
  y: f64,
  z: f64,
  offsets: usize,
  offsetCount: i32,
  width: f64,
  edges: usize,
  rows: i32,
  levelsAt: usize,
  sheets: i32,
  kernel: usize,
  table: usize,
): void {
  placeStation(0, y, z);
  sheetKernel = kernel;
  levels = levelsAt;
  levelPairs = sheets >> 1;
  let low = Infinity;
  let high = -Infinity;
  nearestSheet = Infinity;
  for (let sheet = 0; sheet < sheets; sheet++) {
    const at = levels + 32 * (sheet >> 1) + 8 * (sheet & 1);
    const height = load<f64>(at);
    store<f64>(at, (stationRadius + height) * (stationRadius + height), 16);
    low = min(low, height);
    high = max(high, height);
    nearestSheet = min(nearestSheet, abs(height));
  }
  memory.fill(table, 0, 8 * sheets * rows * offsetCount);
  sums = table;
  for (let offset = offsets; offset < offsets + 8 * offsetCount; offset += 8) {
    const middle = load<f64>(offset);
    for (let edge = edges; edge < edges + 8 * rows; edge += 8, sums += 8 * sheets) {
      const isEmpty = load<f64>(edge) === load<f64>(edge, 8);
      if (!isEmpty) addCell(middle - width / 2, middle + width / 2, load<f64>(edge), load<f64>(edge, 8), low, high);
    }
  }
}
