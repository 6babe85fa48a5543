/** From a body's form to what the methods take. They cache by identity, so the same part gives the same object. */
import { min, sum } from "d3";
import {
  type ClosedBody,
  LENGTH_UNITS,
  meanOfFunction,
  type RadialLayer,
  rescaleFunction,
  type SphereFunction,
  scaleMesh,
} from "../../../data/closed-shapes.ts";
import { checkFaceCount } from "../../../forward/shape/face-count.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { Boundary } from "../../shape/body.ts";
import { checkBody } from "../../shape/edits.ts";
import { type Part, partsOf } from "../../shape/parts.ts";
import type { BodyRequest } from "../../shape/request.ts";
import type { RadiusValues } from "../../shape/results.ts";
import type { Session } from "../session.ts";
import { Memory } from "../study/memory.ts";
import { lobesMesh } from "./lobes.ts";

export interface WeightedSolid {
  readonly part: Part;
  /** Of unit density. */
  readonly solid: ClosedBody;
  readonly weight: number;
}

type BodyFile = BodyRequest["files"][number];

/** A series whose mean is less than this many times its spread comes too near zero to be a radius. */
const LEAST_MEAN_RADIUS = 1.2;

const boundaries = new Memory<SphereFunction>(8);
const solids = new Memory<ClosedBody>(2);

async function functionOf({ holdings }: Session, file: BodyFile): Promise<Exclude<SphereFunction, number>> {
  return file.isModel ? holdings.coefficients(file) : holdings.data(file.id, "grid").grid;
}

export async function radiusValues(session: Session, file: BodyFile): Promise<RadiusValues> {
  const values = await functionOf(session, file);
  const mean = meanOfFunction(values);
  if ("values" in values) return { mean, areHeights: (min(values.values) ?? 0) <= 0 };
  const power = sum(values.c, (value) => value ** 2) + sum(values.s, (value) => value ** 2) - mean ** 2;
  return { mean, areHeights: mean <= LEAST_MEAN_RADIUS * Math.sqrt(Math.max(power, 0)) };
}

function radiusOf(session: Session, body: BodyRequest, top: Boundary, outer: Boundary): Promise<SphereFunction> {
  return boundaries.recall(session, [top, top.kind === "share" && outer], async () => {
    if (top.kind === "sphere") return top.radius;
    if (top.kind === "share") return rescaleFunction(await radiusOf(session, body, outer, outer), top.share);
    const file = body.files.find(({ id }) => id === top.id) as BodyFile;
    return rescaleFunction(await functionOf(session, file), LENGTH_UNITS[top.unit], top.base);
  });
}

async function layeredBody(
  session: Session,
  body: BodyRequest,
  outer: Boundary,
  layers: RadialLayer[],
): Promise<ClosedBody> {
  const referenceRadius = meanOfFunction(await radiusOf(session, body, outer, outer));
  if (referenceRadius > 0) return { kind: "layered", referenceRadius, layers };
  throw new InputError(
    `The mean radius of ${body.name} is not above 0. If it holds heights, give the radius under them.`,
  );
}

async function solidOfPart(session: Session, body: BodyRequest, part: Part): Promise<ClosedBody> {
  if (part.kind === "lobes") return { kind: "polyhedron", mesh: lobesMesh(part, part.faces), density: 1 };
  if (part.kind === "mesh") {
    const { mesh, unit } = session.holdings.data(part.data, "shape");
    return {
      kind: "polyhedron",
      mesh: scaleMesh(mesh, LENGTH_UNITS[part.unit ?? unit] / LENGTH_UNITS[unit]),
      density: 1,
    };
  }
  const top = await radiusOf(session, body, part.top, part.outer);
  return layeredBody(session, body, part.outer, [{ top, density: [...Array(part.power).fill(0), 1] }]);
}

/** The first is the whole body, at a uniform density. */
export async function solidsOf(session: Session, body: BodyRequest): Promise<WeightedSolid[]> {
  checkBody(body);
  checkFaceCount(body.faces);
  const [parts, made] = [partsOf(body), [] as WeightedSolid[]];
  for (const { part, weight } of parts) {
    const solid = await solids.recall(session, part, () => solidOfPart(session, body, part), 2 * parts.length);
    made.push({ part, solid, weight });
  }
  return made;
}

/** The body in one piece, with its densities. */
export async function closedBody(session: Session, body: BodyRequest): Promise<ClosedBody> {
  const [{ solid, weight }] = await solidsOf(session, body);
  if (solid.kind === "polyhedron") return { ...solid, density: weight };
  const layers = body.form.kind === "layered" ? body.form.layers : [];
  const tops: SphereFunction[] = [];
  for (const { top } of layers) tops.push(await radiusOf(session, body, top, layers[0].top));
  return {
    ...solid,
    layers: layers.map(({ density }, index) => ({ top: tops[index], bottom: tops[index + 1], density })),
  };
}
