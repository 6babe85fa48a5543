/** A geographic study's sources as a harmonic model, and as tesseroids. Layers are taken without their continuation. */

import { coefficientCount, type HarmonicModel } from "../../../../data/harmonic-model.ts";
import { gfcChunks } from "../../../../formats/models/gfc-writer.ts";
import { tesseroidChunks } from "../../../../formats/sources/tesseroid-writer.ts";
import { WGS84 } from "../../../../geodesy/ellipsoid.ts";
import { layerHarmonics } from "../../../../harmonics/layer-harmonics.ts";
import { checkMassModel } from "../../../../harmonics/masses/mass-model.ts";
import { InputError } from "../../../../numerics/errors.ts";
import { subtask, type Task } from "../../../../numerics/task.ts";
import { continuesEdges, WITHOUT_EDGES } from "../../../study/export.ts";
import { describeReference } from "../../../study/reference.ts";
import type { ExportedFile } from "../../../study/results.ts";
import { toBlob } from "../../export-jobs.ts";
import { asPrisms, type Block } from "../as-prisms.ts";
import { addTo, type StudyModel } from "../model.ts";
import { inPart } from "../part-field.ts";
import { solidHarmonics } from "./in-band.ts";
import { asTesseroids } from "./on-sphere.ts";

/** Where no model is observed that sets it. */
const HIGHEST_USUAL_DEGREE = 720;

function describeSources({ terms, parts, request, frame, isMagnetic }: StudyModel): Record<string, string> {
  if (terms.geometry.frame !== "geographic" || isMagnetic) {
    throw new InputError("Only a study of gravity in degrees can be exported as harmonics or tesseroids.");
  }
  if (parts.length === 0) throw new InputError("No source is ticked, so there is no model to export.");
  return {
    sources: parts.map(({ name }) => name).join(", "),
    sphere: `heights count from a radius of ${frame.radius} m`,
    ...(continuesEdges(request, terms.geometry) && { edges: WITHOUT_EDGES }),
    ...(request.reference && { reference: `${describeReference(request.reference)}, taken off` }),
  };
}

export async function exportHarmonics(
  model: StudyModel,
  degree: number | undefined,
  task: Task,
): Promise<ExportedFile> {
  const notes = describeSources(model);
  const { engine, frame, parts, terms } = model;
  const { radius, nodes } = frame;
  const maxDegree =
    degree ?? terms.harmonic?.band.maxDegree ?? Math.min(HIGHEST_USUAL_DEGREE, Math.round(180 / nodes.stepY));
  // GM only scales the coefficients, so one of the Earth's mean density serves where the body's is not known.
  const gm = terms.harmonic?.model.gm ?? WGS84.gm * (radius / WGS84.semiMajorAxis) ** 3;
  checkMassModel({ maxDegree, radius, gm }, nodes);
  const [c, s] = [0, 1].map(() => new Float64Array(coefficientCount(maxDegree)));
  for (const [index, part] of parts.entries()) {
    const options = { maxDegree, radius, gm, ...subtask(task, index, parts.length) };
    const source = part.sources().at(0);
    if (!source) continue;
    const expanded = await inPart(part, async () =>
      source.kind === "layers"
        ? layerHarmonics(engine, { cells: nodes, layers: source.layers }, options)
        : solidHarmonics(engine, source, frame, options),
    );
    addTo(c, expanded.c);
    addTo(s, expanded.s);
  }
  const sum: HarmonicModel = { kind: "gravity", name: "Plumbline_study", maxDegree, radius, gm, c, s };
  const meaning = "the potential of the sources alone, valid outside them; C00 is their mass over that of GM";
  return { extension: ".gfc", blob: await toBlob(gfcChunks(sum, { content: meaning, ...notes }), "text/plain", task) };
}

export async function exportTesseroids(model: StudyModel, blocks: () => Block[], task: Task): Promise<ExportedFile> {
  const notes = describeSources(model);
  const tesseroids = asTesseroids(asPrisms(blocks(), false), model.frame);
  return { extension: ".txt", blob: await toBlob(tesseroidChunks(tesseroids, notes), "text/plain", task) };
}
