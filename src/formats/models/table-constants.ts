/** GM and radius from a header of bare numbers, which publishers write in either order and in km or in metres. */
import { G } from "../../geodesy/units.ts";
import { isNear } from "./number-words.ts";

/** Wider than any body's mean density within its reference sphere, kg/m³. */
const DENSITIES = { least: 100, most: 30_000 };
/** No radius in km is larger: Jupiter's is 71,492. */
const LARGEST_KM = 1e5;
/** Of Mercury, Venus, the Earth, the Moon and Mars, km. */
const PLANET_RADII = [2440, 6051, 6378, 1738, 3396];

export interface TableConstants {
  /** m³/s² */
  readonly gm: number;
  /** m */
  readonly radius: number;
  readonly isGmFirst: boolean;
  /** Whether the units are other than the layout's own. */
  readonly isGuessed: boolean;
}

export const inMetres = (radius: number): number => (radius < LARGEST_KM ? 1e3 * radius : radius);

function isPlausible({ gm, radius }: TableConstants): boolean {
  const density = (3 * gm) / (4 * Math.PI * G * radius ** 3);
  return density > DENSITIES.least && density < DENSITIES.most;
}

/** Shifts the decimal point, which a product would do with a rounding error. */
const shifted = (value: number, places: number): number =>
  Number(value.toExponential().replace(/(?<=e).*/, (exponent) => `${+exponent + places}`));

/**
 * The reading that gives the body a possible density. That cannot tell km from metres, as GM/R³ is the same in both;
 * the radius's size and the layout do.
 *
 * @param isPds - PDS puts the radius first and uses km; other layouts put GM first and use metres
 */
export function tableConstants([first, second]: readonly number[], isPds: boolean): TableConstants | undefined {
  const orders = [!isPds, isPds].map((isGmFirst) => {
    const [gm, radius] = isGmFirst ? [first, second] : [second, first];
    return { gm, radius, isGmFirst };
  });
  if (!(first > 0 && second > 0)) return undefined;
  const consistent = orders.map(({ gm, radius, isGmFirst }) => {
    const isSmall = radius < LARGEST_KM;
    const isKm = isSmall && (isPds || PLANET_RADII.some((known) => isNear(radius, known, 0.01)));
    const isGuessed = isSmall && (isPds ? isGmFirst : true);
    return { gm: shifted(gm, isKm ? 9 : 0), radius: shifted(radius, isKm ? 3 : 0), isGmFirst, isGuessed };
  });
  const mixed = orders.flatMap((order) => [
    { ...order, radius: shifted(order.radius, 3), isGuessed: true },
    { ...order, gm: shifted(order.gm, 9), isGuessed: true },
  ]);
  return [...consistent, ...mixed].find(isPlausible);
}
