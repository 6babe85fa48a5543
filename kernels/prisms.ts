// Prisms as stacks of rectangles, integrated over depth by Gauss–Legendre, two nodes at a time.
// Twin of shaders/prisms.wgsl.
import { accumulate, addRectangles, GZ, potentials, solidAngle, TZZ } from "./rectangle";
import { madd } from "./simd";
import { add, both, mul } from "./simd-math";

const MOST_CANCELLATION: f64 = 50;

let bounds: usize = 0;
let densities: usize = 0;
let densityTerms: i32 = 1;
let shifts: usize = 0;
let rules: usize = 0;
let ratios: usize = 0;
let nearest: f64 = 0;
let verticalOnly: bool = false;

/**
 * @param shiftsAt - 0 if all sides are upright
 * @param rulesAt - for 1, 2, … pairs of nodes on [0, 1]: each pair's nodes, then its weights
 * @param ratiosAt - the least ratio of distance to length at which a panel takes 1, 2, … pairs; the last is 0
 * @param firstPanel - the length of a panel that touches the station
 */
export function usePrisms(
  boundsAt: usize,
  densitiesAt: usize,
  terms: i32,
  shiftsAt: usize,
  rulesAt: usize,
  ratiosAt: usize,
  firstPanel: f64,
  isVerticalOnly: bool,
): void {
  bounds = boundsAt;
  densities = densitiesAt;
  densityTerms = terms;
  shifts = shiftsAt;
  rules = rulesAt;
  ratios = ratiosAt;
  nearest = firstPanel;
  verticalOnly = isVerticalOnly;
}

export function densityAt(terms: usize, relativeDepth: v128): v128 {
  let density = v128.load64_splat(terms + 8 * (densityTerms - 1));
  for (let k = densityTerms - 2; k >= 0; k--) density = madd(density, relativeDepth, v128.load64_splat(terms + 8 * k));
  return density;
}

function larger(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

/** The squared horizontal distance to a rectangle's outline, also from within it. */
function squaredToOutline(outsideX: f64, outsideY: f64): f64 {
  if (outsideX > 0 && outsideY > 0) return outsideX * outsideX + outsideY * outsideY;
  const outside = larger(outsideX, outsideY);
  return outside * outside;
}

/** In depth, to the nearest singularity of a rectangle whose west and east edges move at the given slopes. */
function reachOfSheared(x1: f64, x2: f64, slope1: f64, slope2: f64, outsideY: f64, height: f64): f64 {
  const beyond = larger(outsideY, 0);
  const shared = height * height + beyond * beyond;
  const sides = min((shared + x1 * x1) / (1 + slope1 * slope1), (shared + x2 * x2) / (1 + slope2 * slope2));
  return sqrt(x1 <= 0 && x2 >= 0 ? min(sides, height * height + outsideY * outsideY) : sides);
}

function addPrism(prism: usize, x: f64, y: f64, z: f64, sums: usize): void {
  const at = bounds + 48 * prism;
  const terms = densities + 8 * densityTerms * prism;
  const y1 = load<f64>(at, 16) - y;
  const y2 = load<f64>(at, 24) - y;
  const sideY = load<f64>(at, 24) - load<f64>(at, 16);
  const bottom = load<f64>(at, 32);
  const top = load<f64>(at, 40);
  const thickness = top - bottom;
  const perDepth = 1 / thickness;
  const slope1 = shifts ? -load<f64>(shifts + 16 * prism) * perDepth : 0;
  const slope2 = shifts ? -load<f64>(shifts + 16 * prism, 8) * perDepth : 0;
  const isSheared = slope1 !== 0 || slope2 !== 0;
  let level = z < bottom ? bottom : z > top ? top : z;
  const x1 = load<f64>(at) - x + slope1 * (level - top);
  const x2 = load<f64>(at, 8) - x + slope2 * (level - top);
  const sideX = load<f64>(at, 8) - load<f64>(at) + (slope2 - slope1) * (level - top);
  const outsideY = larger(y1, -y2);
  const outline = squaredToOutline(larger(x1, -x2), outsideY);
  const gap = level - z;
  if (verticalOnly && densityTerms === 1 && !isSheared) {
    // The attraction is also the potential of the bottom less that of the top. Where Gauss's rule needs many nodes,
    // that is cheaper, and loses no more than two digits.
    const limit = thickness * min(MOST_CANCELLATION, load<f64>(ratios, 8));
    if (outline + gap * gap < limit * limit && larger(sideX, sideY) < MOST_CANCELLATION * thickness) {
      const heights = f64x2.pmax(f64x2.abs(f64x2(bottom - z, top - z)), both(nearest));
      const ends = potentials(x1, x2, sideX, y1, y2, sideY, heights);
      accumulate(
        sums + GZ,
        f64x2(load<f64>(terms) * (f64x2.extract_lane(ends, 0) - f64x2.extract_lane(ends, 1)), 0),
        both(1),
      );
      return;
    }
  }
  // One panel serves a station that is level with the prism, and well to the side.
  const isBeside = outsideY > 0 || x1 > 0 || x2 < 0;
  const isOnePanel = gap === 0 && isBeside && !isSheared && outline >= 4 * thickness * thickness;
  if (isOnePanel) level = bottom;
  const extraPairs = (densityTerms + 2 + <i32>isSheared) >> 2;

  // Panels grow away from the level nearest the station, first upward and then downward.
  for (let direction: f64 = 1; direction >= -1; direction -= 2) {
    const extent = direction > 0 ? top - level : level - bottom;
    for (let done: f64 = 0; done < extent; ) {
      const rise = direction * done;
      const height = gap + rise;
      // A sloping edge may run towards the station, so a panel then goes only half the way.
      const reach = isSheared
        ? reachOfSheared(x1 + slope1 * rise, x2 + slope2 * rise, slope1, slope2, outsideY, height) / 2
        : sqrt(height * height + outline);
      const distance = larger(nearest, reach);
      const isLast = distance >= extent - done;
      const length = isLast ? extent - done : distance;
      let pairs = 1;
      while (distance < length * load<f64>(ratios + 8 * (pairs - 1))) pairs++;
      pairs += extraPairs;
      for (let rule = rules + 16 * pairs * (pairs - 1); pairs > 0; pairs--, rule += 32) {
        const offset = madd(v128.load(rule), both(direction * length), both(rise));
        const depth = madd(offset, both(-perDepth), both((top - level) * perDepth));
        const mass = mul(mul(v128.load(rule, 16), both(length)), inline.always(densityAt(terms, depth)));
        const west = madd(offset, both(slope1), both(x1));
        const east = madd(offset, both(slope2), both(x2));
        const side = f64x2.abs(madd(offset, both(slope2 - slope1), both(sideX)));
        const above = add(offset, both(level - z));
        if (verticalOnly)
          accumulate(sums + GZ, mass, inline.always(solidAngle(west, east, side, y1, y2, sideY, above)));
        else addRectangles(west, east, side, y1, y2, sideY, above, mass, sums);
      }
      done = isLast ? extent : done + length;
    }
  }

  if (!verticalOnly && !isOnePanel && z >= bottom && z < top) {
    const inside = ((Math.sign(x2) - Math.sign(x1)) * (Math.sign(y2) - Math.sign(y1))) / 4;
    accumulate(sums + TZZ, both(-2 * Math.PI * inside), densityAt(terms, both((top - z) * perDepth)));
  }
}

/** Adds runs of prisms, each a first index and an end, to one station's sums. */
export function sumPrisms(runs: usize, runCount: i32, x: f64, y: f64, z: f64, sums: usize): void {
  for (let run = runs; run < runs + 8 * runCount; run += 8) {
    for (let prism = load<i32>(run); prism < load<i32>(run, 4); prism++) inline.always(addPrism(prism, x, y, z, sums));
  }
}

const ONE_RUN = memory.data<i32>([0, 1]);

/**
 * Adds a piece of a larger source, for a station at the origin. `usePrisms` must have been given room for one prism.
 *
 * @param terms - the source's polynomial, of which the piece spans `share` from the relative depth `from`
 */
export function addFlatPiece(
  west: f64,
  east: f64,
  south: f64,
  north: f64,
  bottom: f64,
  top: f64,
  terms: usize,
  from: f64,
  share: f64,
  sums: usize,
): void {
  v128.store(bounds, f64x2(west, east));
  v128.store(bounds, f64x2(south, north), 16);
  v128.store(bounds, f64x2(bottom, top), 32);
  memory.copy(densities, terms, 8 * densityTerms);
  let power: f64 = 1;
  for (let first = densities; first < densities + 8 * densityTerms; first += 8, power *= share) {
    for (let at = densities + 8 * (densityTerms - 1); at > first; at -= 8) {
      store<f64>(at - 8, load<f64>(at - 8) + from * load<f64>(at));
    }
    store<f64>(first, load<f64>(first) * power);
  }
  sumPrisms(ONE_RUN, 1, 0, 0, 0, sums);
}
