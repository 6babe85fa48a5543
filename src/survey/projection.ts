/** Map projections, by proj4. Degrees are on WGS 84, and coordinates in metres even where a system counts in feet. */
import proj4, { type Converter } from "proj4";
import type { Region } from "../data/grid.ts";
import { eccentricitySquared, WGS84 } from "../geodesy/ellipsoid.ts";
import { RADIANS_PER_DEGREE } from "../geodesy/units.ts";
import { InputError } from "../numerics/errors.ts";
import { type NamedSystem, systemOfCode } from "./epsg.ts";

export interface Projection {
  /** As it was given. */
  readonly crs: string;
  /** For people to read. */
  readonly name: string;
  /** @throws InputError where the place lies outside the projection */
  toMetres(longitude: number, latitude: number): [easting: number, northing: number];
  /** @throws InputError likewise */
  toDegrees(easting: number, northing: number): [longitude: number, latitude: number];
  /** Degrees clockwise from true north to the northing axis. Subtract it from a true declination. */
  convergence(longitude: number, latitude: number): number;
  /** Metres on the map for one on the ground, along the meridian. */
  scale(longitude: number, latitude: number): number;
}

const FORMS = "Give an EPSG code such as EPSG:32735, a zone such as UTM 35S, a PROJ string or WKT.";
const GEOGRAPHIC_CODES = [4326, 4269, 4267, 4258, 4283, 4674, 7844];
/** Degrees of latitude over which directions and lengths are compared. */
const PROBE = 1e-4;

const inDegrees = (name: string): InputError =>
  new InputError(`${name} is in degrees, and no map projection. ${FORMS}`);

function resolveSystem(crs: string): NamedSystem {
  const [, zone, side] = /^utm[ :]*(?:zone *)?(\d\d?) *(n|s|north|south)$/i.exec(crs) ?? [];
  if (zone && (+zone < 1 || +zone > 60)) throw new InputError(`UTM has zones 1 to 60, and no zone ${zone}.`);
  const code = zone ? (/^s/i.test(side) ? 32700 : 32600) + +zone : Number(/^(?:epsg[ :]*)?(\d+)$/i.exec(crs)?.[1]);
  if (!code) return { name: /^\w+\["(.*?)"/.exec(crs)?.[1] ?? crs, definition: crs };
  if (GEOGRAPHIC_CODES.includes(code)) throw inDegrees(`EPSG:${code}`);
  const system = systemOfCode(code);
  if (system) return system;
  throw new InputError(`EPSG:${code} is not among the built-in systems. Give its PROJ string or its WKT instead.`);
}

/** PROJ takes an origin that is left out as 0, where proj4 gives NaN for some projections. */
function withOrigin(definition: string): string {
  if (!definition.startsWith("+")) return definition;
  const missing = ["lat_0", "lon_0", "x_0", "y_0"].filter((key) => !definition.includes(`+${key}=`));
  return [definition, ...missing.map((key) => `+${key}=0`)].join(" ");
}

function openSystem({ name, definition }: NamedSystem): { converter: Converter; metresPerUnit: number } {
  let system: InstanceType<typeof proj4.Proj>;
  try {
    system = new proj4.Proj(withOrigin(definition));
  } catch {
    throw new InputError(`"${name.slice(0, 80)}" is no coordinate system that can be read. ${FORMS}`);
  }
  if (system.names?.includes("longlat")) throw inDegrees(name);
  return { converter: proj4(proj4.WGS84, system), metresPerUnit: Reflect.get(system, "to_meter") ?? 1 };
}

/** @throws InputError where `crs` is unknown, or is no projection */
export function createProjection(crs: string): Projection {
  const system = resolveSystem(crs.trim());
  const { name } = system;
  const { converter, metresPerUnit } = openSystem(system);

  const convert = (way: "forward" | "inverse", x: number, y: number): [number, number] => {
    try {
      const [first, second] = converter[way]([x, y]);
      if (Number.isFinite(first) && Number.isFinite(second)) return [first, second];
    } catch {
      // proj4 throws for some places that it cannot reach, and gives NaN for others.
    }
    throw new InputError(`The position ${x}, ${y} lies outside ${name}. Check the coordinate system.`);
  };
  const toMetres: Projection["toMetres"] = (longitude, latitude) => {
    const [x, y] = convert("forward", longitude - 360 * Math.round(longitude / 360), latitude);
    return [x * metresPerUnit, y * metresPerUnit];
  };
  /** On the map, for a metre northward on the ground. */
  const northward = (longitude: number, latitude: number): [number, number] => {
    const [south, north] = [Math.max(-90, latitude - PROBE), Math.min(90, latitude + PROBE)];
    const [from, to] = [toMetres(longitude, south), toMetres(longitude, north)];
    const ground = (north - south) * metresPerDegree(latitude)[1];
    return [(to[0] - from[0]) / ground, (to[1] - from[1]) / ground];
  };
  return {
    crs,
    name,
    toMetres,
    toDegrees: (easting, northing) => convert("inverse", easting / metresPerUnit, northing / metresPerUnit),
    convergence: (longitude, latitude) => -Math.atan2(...northward(longitude, latitude)) / RADIANS_PER_DEGREE,
    scale: (longitude, latitude) => Math.hypot(...northward(longitude, latitude)),
  };
}

/** Share by which a map's lengths may be off before the user is told. */
const NOTABLE_SCALE_ERROR = 0.01;

/** For a projection that is far from true to scale amid a region in its metres, as Web Mercator is. */
export function scaleWarnings({ name, toDegrees, scale }: Projection, { west, east, south, north }: Region): string[] {
  const [longitude, latitude] = toDegrees((west + east) / 2, (south + north) / 2);
  const factor = scale(longitude, latitude);
  if (!(Math.abs(factor - 1) > NOTABLE_SCALE_ERROR)) return [];
  const better = suggestCrs({ west: longitude, east: longitude, south: latitude, north: latitude });
  return [
    `Lengths in ${name} are ${factor.toPrecision(3)} times those on the ground here, and fields are computed from the map's. Project the data into a system such as ${better}.`,
  ];
}

/** On WGS 84. */
export function metresPerDegree(latitude: number): [ofLongitude: number, ofLatitude: number] {
  const e2 = eccentricitySquared(WGS84);
  const w2 = 1 - e2 * Math.sin(latitude * RADIANS_PER_DEGREE) ** 2;
  const primeVertical = (RADIANS_PER_DEGREE * WGS84.semiMajorAxis) / Math.sqrt(w2);
  return [primeVertical * Math.cos(latitude * RADIANS_PER_DEGREE), (primeVertical * (1 - e2)) / w2];
}

/** Degrees of longitude: a zone and a half. */
const WIDEST_FOR_UTM = 9;

/** A conformal system for a region in degrees: its UTM zone, or else a stereographic one about its centre or pole. */
export function suggestCrs({ west, east, south, north }: Region): string {
  const middle = (west + east) / 2;
  const [longitude, latitude] = [middle - 360 * Math.floor((middle + 180) / 360), (south + north) / 2];
  if (east - west <= WIDEST_FOR_UTM && south >= -80 && north <= 84) {
    return `EPSG:${(latitude < 0 ? 32701 : 32601) + Math.floor((longitude + 180) / 6)}`;
  }
  if (east - west > 90 && north < -55) return "EPSG:3031";
  if (east - west > 90 && south > 55) return "EPSG:3995";
  return `+proj=sterea +lat_0=${Math.round(latitude)} +lon_0=${Math.round(longitude)} +datum=WGS84`;
}
