import { extname } from "node:path";
import { Command } from "commander";
import type { VoxelsContent } from "../../formats/format.ts";
import { prismChunks } from "../../formats/sources/prism-writer.ts";
import { ubcMeshChunks, ubcModelChunks } from "../../formats/sources/ubc-writer.ts";
import { VOXEL_UNITS } from "../../formats/sources/voxel-units.ts";
import { InputError } from "../../numerics/errors.ts";
import { openOutput } from "../files.ts";
import { finiteNumber } from "../option-values.ts";
import { addRunOptions, Run, type RunOptions } from "../run.ts";
import { addVoxelOptions, readVoxels, type VoxelOptions, voxelReading } from "../voxel-input.ts";

interface ConvertOptions extends RunOptions, VoxelOptions {
  readonly air?: number;
}

type Model = Required<VoxelsContent>;

/** The cells that are not air. */
function asPrisms({ mesh: { x, y, z }, values, unit }: Model): Iterable<string> {
  const { property, factor } = VOXEL_UNITS[unit];
  const [columns, rows] = [x.length - 1, y.length - 1];
  const cells = Int32Array.from(values.keys()).filter((cell) => !Number.isNaN(values[cell]));
  const bounds = new Float64Array(6 * cells.length);
  for (const [prism, cell] of cells.entries()) {
    const [column, row, level] = [cell % columns, Math.floor(cell / columns) % rows, Math.floor(cell / columns / rows)];
    bounds.set([x[column], x[column + 1], y[row], y[row + 1], z[level], z[level + 1]], 6 * prism);
  }
  return prismChunks({ kind: "prisms", bounds, [property]: Float64Array.from(cells, (cell) => values[cell] * factor) });
}

const asUbc = ({ mesh, values, unit }: Model, air?: number): Iterable<string> =>
  ubcModelChunks(mesh, values, unit === "kg/m³" ? 1000 : 1, air);

const WRITERS: Record<string, { write: typeof asUbc; only?: "mesh" | "density" | "susceptibility" }> = {
  ".csv": { write: asPrisms },
  ".msh": { write: ({ mesh }) => ubcMeshChunks(mesh), only: "mesh" },
  ".den": { write: asUbc, only: "density" },
  ".sus": { write: asUbc, only: "susceptibility" },
  ".mod": { write: asUbc },
};

async function convertMesh(path: string, options: ConvertOptions): Promise<void> {
  const { output = "", air } = options;
  const extension = extname(output).toLowerCase() || ".csv";
  const writer = WRITERS[extension];
  if (!writer)
    throw new InputError(`Cannot write ${output}: its name must end in one of ${Object.keys(WRITERS).join(", ")}.`);
  const run = new Run(options);
  const write = await openOutput(options.output);
  const isMagnetic = writer.only === "susceptibility";
  const file = await readVoxels(run, path, { ...(await voxelReading(run, options)), isMagnetic });
  const held = file.unit ? VOXEL_UNITS[file.unit].property : "mesh";
  if (writer.only !== "mesh" && (held === "mesh" || held !== (writer.only ?? held))) {
    throw new InputError(
      `${path} holds ${held === "mesh" ? "a mesh without values" : `a ${held} model`}, which cannot be written as ${extension}.`,
    );
  }
  await run.write(() => write(writer.write(file as Model, air)));
}

export function convertMeshCommand(): Command {
  const command = new Command("convert-mesh")
    .description("write a voxel model as a table of prisms, or as UBC files in UBC's units")
    .argument("<model>", "a UBC model, or a mesh");
  addVoxelOptions(command).option(
    "--air <value>",
    "marks the cells of air in a UBC model (default: -100)",
    finiteNumber,
  );
  const outputs =
    ".csv for prisms in SI; .msh for the mesh; .den, .sus or .mod for the model (default: CSV on standard output)";
  return addRunOptions(command, outputs).action(convertMesh);
}
