/** Gravity, potential and slope on the body's faces. */
import { format, max } from "d3";
import type { FieldResult } from "../../../data/field.ts";
import { pickStations } from "../../../data/stations.ts";
import { type MassProperties, massProperties } from "../../../forward/shape/mass-properties.ts";
import type { Skin } from "../../../forward/shape/solid.ts";
import { solidOf } from "../../../forward/shape/solid-of.ts";
import { surfaceValues } from "../../../forward/shape/surface-values.ts";
import { G } from "../../../geodesy/units.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { Task } from "../../../numerics/task.ts";
import type { BodyForm } from "../../shape/body.ts";
import type { BodyRequest } from "../../shape/request.ts";
import type { BodySurface } from "../../shape/results.ts";
import type { Session } from "../session.ts";
import { Memory } from "../study/memory.ts";
import { closedBody } from "./solids.ts";
import { BodySums, type Places } from "./sums.ts";
import { interpolate, type Thinning, thin } from "./thinning.ts";

/** A coarse look is worth its cost where it takes less than this share of the faces. */
const COARSE_SHARE = 0.4;

export interface SurfacePlaces extends Places {
  readonly meshKey: string;
  readonly skin: Skin;
  readonly thinning: Thinning;
  readonly isCoarse: boolean;
}

const skins = new Memory<Skin>(2);
const thinnings = new Memory<Thinning>(3);
const masses = new Memory<MassProperties>(2);

/** @param most - faces that will do for now, unless all are known already */
export async function surfacePlaces(
  sums: BodySums,
  { faces }: BodyRequest,
  task: Task,
  most = Infinity,
): Promise<SurfacePlaces> {
  const [{ part, solid }] = sums.solids;
  const meshKey = JSON.stringify([part, solid.kind === "layered" && faces]);
  const skin = await skins.recall(sums.session, meshKey, async () =>
    (await solidOf(sums.engine, solid, task)).skin(faces),
  );
  const wanted = Math.min(skin.areas.length, part.kind === "mesh" ? faces : Infinity);
  const isCoarse = most < COARSE_SHARE * wanted && !sums.knows({ kind: "surface", key: [meshKey, wanted] });
  const count = isCoarse ? most : wanted;
  const thinning = await thinnings.recall(skin, count, () => thin(skin.mesh, count));
  const points = pickStations(skin.centres, thinning.faces);
  return { kind: "surface", key: [meshKey, count], points, meshKey, skin, thinning, isCoarse };
}

export async function massOf({ session, engine }: BodySums, body: BodyRequest, task: Task): Promise<MassProperties> {
  const weigh = async (): Promise<MassProperties> =>
    massProperties(engine, await closedBody(session, body), { signal: task.signal });
  const properties = await masses.recall(session, [body.form, body.faces], weigh);
  if (properties.mass > 0) return properties;
  throw new InputError("With these densities the body has no positive mass. Check their signs.");
}

function describeDensity(form: BodyForm): string {
  if (form.kind !== "layered") return `${form.density} kg/m³`;
  const power = (term: number, n: number): string => `${term}${["", " (r/R)"][n] ?? ` (r/R)^${n}`}`;
  return form.layers
    .map(({ name, density }) => `${name} ${density.map(power).join(" + ").replaceAll("+ -", "- ")} kg/m³`)
    .join("; ");
}

export function describeBody({ name, form }: BodyRequest, { volume, mass }: MassProperties): Record<string, string> {
  const [cubicKilometres, gm] = [volume / 1e9, G * mass].map(format(".7~g"));
  return { body: `${name}, of ${cubicKilometres} km³ and GM ${gm} m³/s²`, density: describeDensity(form) };
}

/** The fields of `surfaceField`, on every face. */
export async function surfaceResult(
  sums: BodySums,
  body: BodyRequest,
  places: SurfacePlaces,
  task: Task,
): Promise<FieldResult> {
  const mass = await massOf(sums, body, task);
  const still = await sums.field(places, task);
  const fields = still.fields.map((field) => ({
    ...field,
    values: interpolate(places.skin.mesh, places.thinning, field.values),
  }));
  const result = surfaceValues(places.skin, { ...still, fields }, body.period, mass.centre);
  return { ...result, conventions: { ...describeBody(body, mass), ...result.conventions } };
}

export function bodySurface(
  session: Session,
  { body, most }: { body: BodyRequest; most?: number },
  task: Task,
): Promise<BodySurface> {
  return session.withEngine(async (engine) => {
    const sums = await BodySums.of(session, engine, body, task);
    const places = await surfacePlaces(sums, body, task, most);
    const { fields, conventions, warnings } = await surfaceResult(sums, body, places, task);
    const { gravity, potential, slope } = Object.fromEntries(fields.map(({ name, values }) => [name, values]));
    const { meshKey, skin, thinning, isCoarse } = places;
    return {
      meshKey,
      mesh: skin.mesh,
      centres: skin.centres,
      areas: skin.areas,
      values: { gravity, potential, slope },
      computed: thinning.faces.length,
      isCoarse,
      mass: await massOf(sums, body, task),
      conventions,
      warnings,
      errorEstimate: max(fields, ({ unit, errorEstimate }) => (unit === "mGal" ? errorEstimate : undefined)),
    };
  });
}
