import type { ForwardSource } from "../../../data/sources.ts";
import type { VoxelMesh } from "../../../data/voxels.ts";
import { RESULT_FORMATS } from "../../../formats/result-formats.ts";
import { prismChunks } from "../../../formats/sources/prism-writer.ts";
import { ubcMeshChunks, ubcModelChunks } from "../../../formats/sources/ubc-writer.ts";
import { entryByName } from "../../../numerics/by-name.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { Task } from "../../../numerics/task.ts";
import { flatLimit } from "../../study/cells.ts";
import { continuesEdges, WITHOUT_EDGES } from "../../study/export.ts";
import type { StudyRequest } from "../../study/request.ts";
import type { ExportedFile, StudyExport } from "../../study/results.ts";
import { editedValues } from "../../study/voxel-edits.ts";
import { toBlob } from "../export-jobs.ts";
import type { Session } from "../session.ts";
import { asPrisms, type Block, blocksOf } from "./as-prisms.ts";
import { asVoxels } from "./as-voxels.ts";
import { type Part, solidOfEntry } from "./forward-parts.ts";
import { prepareStudy, type StudyModel } from "./model.ts";
import { exportHarmonics, exportTesseroids } from "./sphere/sphere-exports.ts";
import { layerTable, mapTable, readingTable, stationTable, type Table } from "./tables.ts";

export async function writeTable(
  table: Table,
  choice: { format: string; fields?: readonly string[] },
  task: Task,
): Promise<ExportedFile> {
  const format = entryByName(RESULT_FORMATS, choice.format, "format");
  const fields = table.result.fields.filter(({ name }) => choice.fields?.includes(name) ?? true);
  if (fields.length === 0) throw new InputError("The study has none of the chosen quantities.");
  if (!format.frames.includes(table.frame))
    throw new InputError(`${format.label} holds only degrees. Choose another format.`);
  if (fields.length > 1 && !format.holdsSeveral)
    throw new InputError(`${format.label} holds one quantity. Choose one, or another format.`);
  const chunks = format.write(table.stations, { ...table.result, fields }, table.frame, table.extra);
  return { extension: format.extensions[0], blob: await toBlob(chunks, format.mediaType, task) };
}

/** Densities in g/cm³, as UBC's programs take them. */
export async function writeVoxels(
  mesh: VoxelMesh,
  values: Float64Array,
  isMagnetic: boolean,
  scale: number,
  task: Task,
  remarks: readonly string[] = [],
): Promise<ExportedFile[]> {
  const model = ubcModelChunks(mesh, values, (isMagnetic ? 1 : 1000) / scale);
  return [
    { extension: ".msh", blob: await toBlob([...ubcMeshChunks(mesh), ...remarks], "text/plain", task) },
    { extension: isMagnetic ? ".sus" : ".den", blob: await toBlob(model, "text/plain", task) },
  ];
}

/** Layers as they are in the region, without their continuation. */
function ownSources(part: Part): ForwardSource[] {
  return part.sources().slice(0, part.layers && 1);
}

/** @param mark - that starts a comment. In a mesh it comes last, where UBC's programs have stopped reading. */
function edgeRemarks({ request, terms }: StudyModel, mark: string): string[] {
  return continuesEdges(request, terms.geometry) ? [`${mark} ${WITHOUT_EDGES}\n`] : [];
}

function blocksOfAll({ parts }: StudyModel): Block[] {
  const blocks = parts.flatMap((part) => {
    try {
      return ownSources(part).flatMap((source) => [...blocksOf(source)]);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${part.name}: ${error.message}`) : error;
    }
  });
  if (blocks.length === 0) throw new InputError("No ticked source has a volume, so there are no prisms to export.");
  return blocks;
}

function checkPlane({ terms }: StudyModel): void {
  const limit = flatLimit(terms.geometry);
  if (limit) throw new InputError(`Prisms and voxels are flat. ${limit} Export tesseroids instead.`);
}

type Writers = {
  [What in StudyExport["what"]]: (
    model: StudyModel,
    choice: Extract<StudyExport, { what: What }>,
    task: Task,
  ) => Promise<ExportedFile[]>;
};

const WRITERS: Writers = {
  async stations(model, choice, task): Promise<ExportedFile[]> {
    const files = [await writeTable(await stationTable(model, task), choice, task)];
    const readings = readingTable(model);
    return readings
      ? [...files, { ...(await writeTable(readings, { format: "csv" }, task)), extension: ".readings.csv" }]
      : files;
  },
  maps: async (model, choice, task) => [await writeTable(await mapTable(model, task), choice, task)],
  layers: async (model, choice, task) => [await writeTable(layerTable(model), choice, task)],
  async voxels(model, { id }, task): Promise<ExportedFile[]> {
    const { request, frame, parts, isMagnetic } = model;
    const spec = request.imports.find((source) => source.id === id);
    const solid = spec && solidOfEntry(model, spec.data);
    if (spec && solid?.kind === "voxels")
      return writeVoxels(
        solid.mesh,
        editedValues({ ...spec, scale: 1 }, solid.values),
        spec.property === "susceptibility",
        spec.scale,
        task,
      );
    if (id !== undefined) throw new InputError("That source is no voxel model.");
    checkPlane(model);
    const { mesh, values } = asVoxels(
      parts.flatMap(ownSources),
      frame.bounds,
      [frame.cells.columns, frame.cells.rows],
      isMagnetic,
    );
    return writeVoxels(mesh, values, isMagnetic, 1, task, edgeRemarks(model, "!"));
  },
  async prisms(model, _choice, task): Promise<ExportedFile[]> {
    checkPlane(model);
    const prisms = asPrisms(blocksOfAll(model), model.isMagnetic);
    const table = await toBlob(prismChunks(prisms), "text/csv", task);
    return [{ extension: ".csv", blob: new Blob([...edgeRemarks(model, "#"), table], { type: table.type }) }];
  },
  harmonics: async (model, { maxDegree }, task) => [await exportHarmonics(model, maxDegree, task)],
  tesseroids: async (model, _choice, task) => [await exportTesseroids(model, () => blocksOfAll(model), task)],
};

export async function exportStudy(
  session: Session,
  { request, choice }: { request: StudyRequest; choice: StudyExport },
  task: Task,
): Promise<ExportedFile[]> {
  const { files } = await session.withEngine(async (engine) => {
    const model = await prepareStudy(session, engine, { ...request, exact: true }, task);
    return { files: await WRITERS[choice.what](model, choice as never, task) };
  });
  return files;
}
