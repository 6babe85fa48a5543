/** A UBC model is a bare list of values. Its mesh is the one with as many cells. */
import { meshShape, voxelCount } from "../../data/voxels.ts";
import { baseName } from "../archives/members.ts";
import { AmbiguousInput, Unread } from "../choices.ts";
import type { FileContext, NamedMesh } from "../format.ts";
import { decodeText } from "../text/line-scanner.ts";
import { isMesh, parseMesh } from "./ubc-mesh.ts";

const MESH_EXTENSION = /\.(msh|mesh)(\.txt)?(\.gz)?$/i;
const MESH_WORD = /mesh[^.]*(\.(txt|dat|ubc))?(\.gz)?$/i;

const stem = (name: string): string => baseName(name).replace(/\..*/, "").toLowerCase();
const edgesOf = ({ mesh }: NamedMesh): string => [mesh.x, mesh.y, mesh.z].join("|");

async function readMeshes(context: FileContext, names: readonly string[]): Promise<NamedMesh[]> {
  const meshes: NamedMesh[] = [];
  for (const name of names) {
    const bytes = await context.readSibling(name);
    const lines = bytes ? decodeText(bytes).split(/\r\n?|\n/) : [];
    if (isMesh(lines, { expected: "voxels" })) meshes.push({ name, mesh: parseMesh(name, lines) });
  }
  return meshes;
}

function refuse(name: string, count: number, seen: readonly NamedMesh[]): never {
  if (seen.length === 0) {
    throw new Unread(
      `${name}: this is a list of ${count} values without positions. If it is a UBC model, open its mesh with it (--mesh).`,
    );
  }
  const [{ name: meshName, mesh }] = seen;
  const cells = voxelCount(mesh);
  const advice =
    count === 3 * cells
      ? "Models of vectors are not read: give one value a cell."
      : "Choose the model's own mesh (--mesh). If the file is cut off, copy it again.";
  throw new Unread(
    `${name} has ${count} values, but ${meshName} has ${meshShape(mesh).join(" × ")} = ${cells} cells. ${advice}`,
  );
}

/** Tries the files that came with the model, its namesake first, and then the meshes that are open. */
export async function findMesh(context: FileContext, count: number): Promise<NamedMesh> {
  const { name, choices, meshes } = context;
  const isWanted = (other: string): boolean => other === (choices.mesh ?? other) && other !== baseName(name);
  const names = [...new Set(await context.siblingNames())].filter(isWanted);
  const usual = names.filter((other) => MESH_EXTENSION.test(other));
  const tiers = [
    usual.filter((other) => stem(other) === stem(name)),
    usual.filter((other) => stem(other) !== stem(name)),
    names.filter((other) => MESH_WORD.test(other) && !usual.includes(other)),
  ];
  const groups = [
    ...tiers.map((tier) => () => readMeshes(context, tier)),
    () => meshes.filter((open) => isWanted(open.name)),
  ];
  const seen: NamedMesh[] = [];
  for (const group of groups) {
    seen.push(...(await group()));
    const fitting = seen.filter(({ mesh }) => voxelCount(mesh) === count);
    if (new Set(fitting.map(edgesOf)).size === 1) return fitting[0];
    if (fitting.length > 1) {
      throw new AmbiguousInput(`${name}: ${fitting.length} meshes have its ${count} cells.`, {
        option: "mesh",
        prompt: "Which mesh is the model on?",
        choices: fitting.map((found) => ({ value: found.name, label: found.name })),
      });
    }
  }
  return refuse(name, count, seen);
}
