/** What the commands on UBC models share. */
import type { Command } from "commander";
import type { FileOfKind } from "../formats/expect-kind.ts";
import type { ReadOptions } from "../formats/registry.ts";
import { VOXEL_UNITS } from "../formats/sources/voxel-units.ts";
import { choiceOption } from "./option-values.ts";
import type { Run } from "./run.ts";

export interface VoxelOptions {
  readonly mesh?: string;
  readonly valuesUnit?: string;
}

export function addVoxelOptions(command: Command): Command {
  const units = Object.values(VOXEL_UNITS).map(({ choice }) => choice);
  return command
    .option("--mesh <file>", "a UBC mesh (default: the one beside the model that has as many cells)")
    .addOption(
      choiceOption("--values-unit <unit>", "of the model; si is a susceptibility (default: UBC's g/cm3 or si)", units),
    );
}

/** How to read a model on the mesh that the options name. */
export async function voxelReading(run: Run, { mesh: path, valuesUnit }: VoxelOptions): Promise<ReadOptions> {
  const table = { valuesUnit };
  if (path === undefined) return { table };
  const { mesh } = await run.read(path, "voxels");
  return { table, expected: "voxels", meshes: [{ name: path, mesh }], siblingNames: () => [] };
}

export async function readVoxels(run: Run, path: string, reading: ReadOptions): Promise<FileOfKind<"voxels">> {
  const file = await run.read(path, "voxels", reading);
  if (file.meshName && !reading.meshes) run.warn(`${path}: its mesh is taken from ${file.meshName}.`);
  return file;
}
