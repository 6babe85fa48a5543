/** The field of sources on the sphere in exactly the degrees of the model that is observed. */
import type { FieldResult } from "../../../../data/field.ts";
import type { HarmonicModel } from "../../../../data/harmonic-model.ts";
import type { Body, Prisms, Voxels } from "../../../../data/sources.ts";
import type { Engine } from "../../../../engine/engine.ts";
import { LayerHarmonics } from "../../../../harmonics/layer-harmonics.ts";
import type { MassModelSettings } from "../../../../harmonics/masses/mass-model.ts";
import { synthesize } from "../../../../harmonics/synthesize.ts";
import { tesseroidHarmonics } from "../../../../harmonics/tesseroid-harmonics.ts";
import { subtask, type Task } from "../../../../numerics/task.ts";
import type { StudyFrame } from "../../../study/frame.ts";
import type { StudyTerms } from "../../../study/request.ts";
import type { Part } from "../forward-parts.ts";
import type { HeldSolver, Solver } from "../held-solver.ts";
import { OBSERVED_FUNCTIONAL } from "../observe.ts";
import type { FieldContext } from "../part-field.ts";
import { withSurroundings } from "../surroundings.ts";
import { bodyColumns } from "./body-columns.ts";
import { liesOnLattice, spreadOnLattice } from "./on-lattice.ts";
import { asTesseroids, marginOnSphere } from "./on-sphere.ts";
import { placementOf } from "./placed-body.ts";

type Harmonic = NonNullable<StudyTerms["harmonic"]>;

/** Of the series in radius. Thick layers of rock cancel to a small field, so it lies well under the page's 1e-4. */
const TOLERANCE = 1e-7;

export function solidHarmonics(
  engine: Engine,
  source: Body | Prisms | Voxels,
  frame: StudyFrame,
  options: MassModelSettings & Task,
): Promise<HarmonicModel> {
  const blocks = source.kind === "body" ? bodyColumns(source, frame) : asTesseroids(source, frame);
  const isExact = source.kind !== "body" && liesOnLattice(blocks);
  return tesseroidHarmonics(engine, isExact ? blocks : spreadOnLattice(blocks, options.maxDegree), options);
}

/** Takes the model over. Its warnings are of a missing central term, which contrasts never have. */
async function onCells(
  model: HarmonicModel,
  context: FieldContext,
  band: Harmonic["band"],
  task: Task,
): Promise<FieldResult> {
  const { engine, frame, terms } = context;
  const options = { functionals: [OBSERVED_FUNCTIONAL], ellipsoid: "sphere", ...band, ...task } as const;
  try {
    const { fields } = await synthesize(engine, model, { ...frame.nodes, height: terms.height }, options);
    const method = `tesseroids, expanded in spherical harmonics of degrees ${band.minDegree} to ${band.maxDegree}`;
    return { fields, conventions: { method }, warnings: [] };
  } finally {
    engine.release(model);
  }
}

export async function fieldInBand(
  part: Part,
  context: FieldContext,
  { model, band }: Harmonic,
  held: HeldSolver,
  task: Task,
): Promise<FieldResult[]> {
  const { engine, frame, terms, continueEdges } = context;
  const settings = { maxDegree: band.maxDegree, radius: frame.radius, gm: model.gm as number, tolerance: TOLERANCE };
  if (part.layers) {
    const { cells, layers } = withSurroundings(frame.nodes, part.layers, marginOnSphere(frame, continueEdges));
    const create = (): Solver => {
      const harmonics = new LayerHarmonics(engine, { ...settings, cells });
      return {
        solve: async (stack, own) => onCells(await harmonics.solve(stack, own), context, band, { signal: own.signal }),
        dispose: () => harmonics.dispose(),
      };
    };
    return [await held.solve(engine, [cells, frame.nodes, settings, band, terms.height], create, layers, task)];
  }
  const results: FieldResult[] = [];
  for (const source of part.sources()) {
    if (source.kind === "layers") continue;
    const expanded = await solidHarmonics(engine, source, frame, { ...settings, ...subtask(task, 0, 2) });
    const warnings = source.kind === "body" ? placementOf(source, frame).warnings : [];
    results.push({ ...(await onCells(expanded, context, band, subtask(task, 1, 2))), warnings });
  }
  return results;
}
