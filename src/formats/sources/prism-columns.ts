/** What the names in a prism table's header mean. */
import { parseLabel, plainUnit, unitFactor } from "../points/point-columns.ts";
import { densityFactor } from "./voxel-units.ts";

export const BOUNDS = ["west", "east", "south", "north", "bottom", "top"];
export const COMPONENTS = ["mag_e", "mag_n", "mag_u"];
export const ANGLES = ["magnetisation", "inclination", "declination"];

export interface PrismColumn {
  readonly index: number;
  readonly label: string;
  /** Its name in Plumbline's own tables. */
  readonly role: string;
  /** As written, in lower case; empty where none is given. */
  readonly unit: string;
  /** To SI, and to positive up. Undefined where the unit is not known. */
  readonly factor?: number;
}

type Factor = (unit: string) => number | undefined;

const length: Factor = (unit) => unitFactor(unit, "z");
const negated =
  (factor: Factor): Factor =>
  (unit) => {
    const size = factor(unit);
    return size && -size;
  };
const only =
  (pattern: RegExp): Factor =>
  (unit) =>
    unit === "" || pattern.test(unit) ? 1 : undefined;
const amperesPerMetre = only(/^a ?(\/ ?m|m\W*1)$/);
const degrees = only(/^(deg(rees?)?|°)$/);

const limit = (names: string, axis: string, end: string): string =>
  `(prism_?)?(${names})|(${axis})_?(${end})|(${end})_?(${axis})`;
const MAGNETISATION = "m|mag|magneti[sz]ation|rem|remanence";

/** Names are in lower case, without unit, with "_" between words. x1 and z1 are left out: programs disagree on them. */
const ROLES: readonly (readonly [role: string, names: string, factor: Factor])[] = [
  ["west", limit("west|w|x_?west", "x|easting|east|e", "min"), length],
  ["east", limit("east|e|x_?east", "x|easting|east|e", "max"), length],
  ["south", limit("south|s|y_?south", "y|northing|north|n", "min"), length],
  ["north", limit("north|n|y_?north", "y|northing|north|n", "max"), length],
  ["bottom", limit("bottom|base|bot", "z|upward|up|height|elev|elevation", "min|low|bottom|base|bot"), length],
  ["top", limit("top", "z|upward|up|height|elev|elevation", "max|high|top"), length],
  ["bottom", "depth_?(to_)?(bottom|base|max)|(bottom|base|max)_?depth", negated(length)],
  ["top", "depth_?(to_)?(top|min)|(top|min)_?depth", negated(length)],
  ["density", "(density|dens|rho|ρ)(_?(0|contrast))?|contrast|(d|delta_?|δ)(rho|ρ)", densityFactor],
  ["susceptibility", "(mag(netic)?_?)?(susceptibility|susc?|suscept)|chi|kappa", only(/^si$/)],
  ["mag_e", `(${MAGNETISATION})_?(e|east|easting|x)`, amperesPerMetre],
  ["mag_n", `(${MAGNETISATION})_?(n|north|northing|y)`, amperesPerMetre],
  ["mag_u", `(${MAGNETISATION})_?(u|up|upward)`, amperesPerMetre],
  ["mag_u", `(${MAGNETISATION})_?(d|down)`, negated(amperesPerMetre)],
  ["magnetisation", `${MAGNETISATION}|intensity`, amperesPerMetre],
  ["inclination", "(rem_|mag_)?(inclination|incl?)", degrees],
  ["declination", "(rem_|mag_)?(declination|decl?)", degrees],
];
const PATTERNS = ROLES.map(([, names]) => new RegExp(`^(${names})$`));
const DEPTH_TERM = /^(?:density|dens|rho)_?([1-9]\d?)$/;
/** "density_g_cm3", "rho_gcc", "susceptibility_si" */
const UNIT_SUFFIX = /^(.+?)_(k?g_?(?:per_)?(?:cc|c?m_?3)|t_m3|si)$/;

function splitLabel(label: string): { name: string; unit: string } {
  const { name, unit } = parseLabel(label, 0);
  const [, bare = name, suffix = unit] = UNIT_SUFFIX.exec(name) ?? [];
  return { name: bare, unit: suffix };
}

function columnOf(label: string, index: number, statedUnit: string): PrismColumn[] {
  const split = splitLabel(label);
  const unit = statedUnit || split.unit;
  const degree = DEPTH_TERM.exec(split.name)?.[1];
  if (degree) return [{ index, label, unit, role: `density${degree}`, factor: only(/^kg/)(unit) }];
  const [role, , factor] = ROLES[PATTERNS.findIndex((pattern) => pattern.test(split.name))] ?? [];
  return role && factor ? [{ index, label, unit, role, factor: factor(unit) }] : [];
}

/** @param units - a row of them, which replace those in the labels */
export function prismColumns(labels: readonly string[], units: readonly string[] = []): PrismColumn[] {
  return labels.flatMap((label, index) => columnOf(label, index, plainUnit(units[index] ?? "")));
}
