/** The options that name tables of prisms and voxel models. */
import type { Command } from "commander";
import type { Vector } from "../../data/magnetism.ts";
import type { Prisms, Voxels } from "../../data/sources.ts";
import { AmbiguousInput, type ReadChoices } from "../../formats/choices.ts";
import type { FileOfKind, Kind } from "../../formats/expect-kind.ts";
import { VOXEL_UNITS } from "../../formats/sources/voxel-units.ts";
import { InputError } from "../../numerics/errors.ts";
import { STANDARD_STREAM } from "../files.ts";
import { positiveNumber, remanenceValue, repeated } from "../option-values.ts";
import type { Run } from "../run.ts";
import { addVoxelOptions, readVoxels, type VoxelOptions, voxelReading } from "../voxel-input.ts";

export interface BlockOptions extends VoxelOptions, Pick<ReadChoices, "decimal"> {
  readonly prisms?: string[];
  readonly prismsCompactionDepth?: number;
  readonly values?: string;
  readonly susceptibilityValues?: string;
  readonly meshRemanence?: Vector;
}

export function addBlockOptions(command: Command): Command {
  command
    .optionsGroup("Prisms:")
    .option(
      "--prisms <file>",
      "columns west,east,south,north,bottom,top, then density[,density1,…], susceptibility or mag_e,mag_n,mag_u; may be repeated",
      repeated(String),
    )
    .option("--prisms-compaction-depth <m>", "multiplies each density by exp(−d/this), d below its top", positiveNumber)
    .optionsGroup("Voxels:")
    .option("--values <file>", "a UBC model: densities, or susceptibilities if all fields are magnetic");
  return addVoxelOptions(command)
    .option("--susceptibility-values <file>", "a UBC model in SI, to go with densities on the same mesh")
    .option(
      "--mesh-remanence <M/I/D>",
      "of the cells that are not 0: A/m, inclination and declination",
      remanenceValue,
    );
}

export function readTable<K extends Kind>(
  run: Run,
  path: string,
  kind: K,
  { decimal, isMagnetic }: { decimal?: string; isMagnetic?: boolean },
): Promise<FileOfKind<K>> {
  return run.read(path, kind, { isMagnetic }).catch((error) => {
    // Beside --points, the choice is meant for the stations, and serves here only if the table needs one.
    if (!(error instanceof AmbiguousInput && decimal && path !== STANDARD_STREAM)) throw error;
    return run.read(path, kind, { isMagnetic, table: { decimal } });
  });
}

/** @param isMagnetic - all fields are */
export async function readPrisms(run: Run, options: BlockOptions, isMagnetic: boolean): Promise<Prisms[]> {
  const { prisms: paths = [], prismsCompactionDepth: compactionDepth, decimal } = options;
  if (compactionDepth && paths.length === 0) throw new InputError("--prisms-compaction-depth goes with --prisms.");
  const tables: Prisms[] = [];
  for (const path of paths) {
    const { prisms } = await readTable(run, path, "prisms", { decimal, isMagnetic });
    tables.push({ ...prisms, compactionDepth });
  }
  return tables;
}

/** @param isMagnetic - all fields are */
export async function readVoxelModel(run: Run, options: BlockOptions, isMagnetic: boolean): Promise<Voxels[]> {
  const { values, susceptibilityValues, meshRemanence: remanence, valuesUnit } = options;
  if (!values && !susceptibilityValues) {
    if (options.mesh || remanence || valuesUnit) throw new InputError("A mesh needs a model. Name it with --values.");
    return [];
  }
  const reading = await voxelReading(run, options);
  const models = [
    { path: values, isMagnetic: isMagnetic && !susceptibilityValues, table: { valuesUnit } },
    { path: susceptibilityValues, table: { valuesUnit: "si" } },
  ];
  let voxels: Voxels | undefined;
  for (const { path, ...own } of models) {
    if (!path) continue;
    const shared = voxels && { meshes: [{ name: `the mesh of ${values}`, mesh: voxels.mesh }], siblingNames: () => [] };
    const file = await readVoxels(run, path, { ...shared, ...reading, ...own });
    if (!file.values || !file.unit)
      throw new InputError(`${path} is a mesh. Name it with --mesh, and its model with --values.`);
    const { property, factor } = VOXEL_UNITS[file.unit];
    if (voxels?.[property]) throw new InputError(`${values} and ${path} both hold susceptibilities. Keep one.`);
    voxels = {
      ...voxels,
      kind: "voxels",
      mesh: file.mesh,
      remanence,
      [property]: file.values.map((value) => value * factor),
    };
  }
  return voxels ? [voxels] : [];
}
