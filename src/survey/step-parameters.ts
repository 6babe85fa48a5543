/** The rows of each step's form. */
import type { BouguerStep, Control, Parameter, StepKind, StepOf } from "./step-types.ts";

const number = (unit: string, min: number, max: number): Control => ({ type: "number", unit, min, max });
const whole = (min: number, max: number): Control => ({ type: "number", unit: "", min, max, isWhole: true });
const choice = (choices: Record<string, string>): Control => ({ type: "choice", choices });

function row<S>(key: string, label: string, control: Control, help: string, absent?: string): Parameter<S> {
  return { ...control, key, label, help, absent };
}

function forTerrain(parameter: Parameter<BouguerStep>): Parameter<BouguerStep> {
  return { ...parameter, isUsed: ({ method }) => method === "terrain" };
}

const HEIGHTS: readonly Parameter<unknown>[] = [
  row(
    "heights",
    "Heights above",
    choice({ auto: "As the file says", sea_level: "Sea level", ellipsoid: "The ellipsoid" }),
    "What the stations' heights are above; sea level where the file does not say",
  ),
  row("geoidModel", "Geoid", { type: "gravity_model" }, "The model that links the two heights", "Built-in Earth"),
];

export const DERIVATIVE_LABELS = {
  east: "Eastward derivative",
  north: "Northward derivative",
  down: "Downward derivative",
  horizontal_gradient: "Total horizontal gradient",
  analytic_signal: "Analytic signal",
  tilt: "Tilt angle",
};

const [INCLINATION, DECLINATION] = [number("°", -90, 90), number("°", -360, 360)];

export const STEP_PARAMETERS: { readonly [Kind in StepKind]: readonly Parameter<StepOf<Kind>>[] } = {
  disturbance: [
    ...HEIGHTS,
    row("ellipsoid", "Ellipsoid", choice({ wgs84: "WGS84", grs80: "GRS80" }), "The source of normal gravity"),
  ],
  bouguer: [
    row(
      "method",
      "Method",
      choice({ terrain: "Full terrain", slab: "Plain slab" }),
      "The terrain around each station, or an endless slab under it",
    ),
    row("density", "Rock density", number("kg/m³", 100, 10_000), "The density of the terrain"),
    row(
      "waterDensity",
      "Water density",
      number("kg/m³", 0, 2000),
      "The density of what fills the terrain below sea level",
    ),
    row("terrain", "Terrain", { type: "grid" }, "A grid of heights above sea level, in metres", "Built-in, 15′"),
    row(
      "placement",
      "Stations",
      choice({ auto: "On land or at sea", ground: "All on the ground", above: "In the air or afloat" }),
      "The terrain is made to pass through stations on the ground",
    ),
    forTerrain(row("radius", "Radius", number("m", 10, 2_000_000), "How far from each station the terrain counts")),
    forTerrain(row("tolerance", "Tolerance", number("mGal", 0.001, 10), "The error that the zones may leave")),
    forTerrain(row("curvature", "Curvature", { type: "switch" }, "Lays the terrain on a sphere, not on a plane")),
    ...HEIGHTS,
  ],
  polynomial_regional: [
    row("degree", "Degree", whole(0, 8), "The degree of the polynomial to subtract: 0 is the mean, 1 a plane"),
  ],
  model_regional: [
    row("model", "Model", { type: "model" }, "A gravity or magnetic model, to suit the values", "Built-in"),
    row(
      "maxDegree",
      "Highest degree",
      whole(1, 10_800),
      "The highest degree n of the model; it removes waves down to 40,000 km/n",
      "The model's",
    ),
    row("epoch", "Epoch", number("year", 1000, 3000), "The survey's date, as a decimal year", "The model's"),
  ],
  grid: [
    row("spacing", "Spacing", number("m", 0.001, 1e6), "The distance between nodes", "Automatic"),
    row("tension", "Tension", number("", 0, 0.99), "0 is minimum curvature; more damps overshoot between stations"),
    row("maxDistance", "Reach", number("m", 0.001, 1e8), "Nodes farther from every station are gaps", "Automatic"),
  ],
  upward: [row("distance", "Distance", number("m", 0, 1e6), "How far up the field is continued")],
  derivative: [row("derivative", "Kind", choice(DERIVATIVE_LABELS), "The derivative, or a combination of the three")],
  pole: [
    row("inclination", "Inclination", INCLINATION, "The field's dip below the horizontal", "Ambient field's"),
    row("declination", "Declination", DECLINATION, "The field's azimuth, clockwise from north", "Ambient field's"),
    row(
      "magnetisationInclination",
      "Source inclination",
      INCLINATION,
      "The dip of the total magnetisation, where remanence turns it",
      "Along the field",
    ),
    row(
      "magnetisationDeclination",
      "Source declination",
      DECLINATION,
      "The azimuth of the total magnetisation, clockwise from north",
      "Along the field",
    ),
    row(
      "maxGain",
      "Largest gain",
      number("", 1, 1000),
      "The most that any wave is amplified; it limits stripes at low inclinations",
    ),
  ],
};
