/** The netCDF-4 container, which is HDF5. Its library weighs 4 MB, so this module is loaded on demand. */
import { File, Group, Dataset as Hdf5Dataset, ready } from "h5wasm";
import { InputError } from "../../../numerics/errors.ts";
import type { Attributes, Dataset, Variable } from "./dataset.ts";

const [INTEGER, FLOAT] = [0, 1];
/** Deflate, shuffle, Fletcher's checksum, szip, n-bit and scale-offset. Others are plug-ins. */
const LAST_BUILT_IN_FILTER = 6;
/** Groups may link to their parents. */
const MAX_GROUP_DEPTH = 4;

let filesOpened = 0;

function toNumbers(data: unknown): Float64Array {
  if (data instanceof BigInt64Array || data instanceof BigUint64Array) return Float64Array.from(data, Number);
  return ArrayBuffer.isView(data) ? new Float64Array(data as Float64Array) : Float64Array.of(Number(data));
}

function attributesOf({ attrs }: Group | Hdf5Dataset): Attributes {
  const attributes = new Map<string, string | Float64Array>();
  for (const [name, attribute] of Object.entries(attrs)) {
    const { type } = attribute.metadata;
    if (type === INTEGER || type === FLOAT) attributes.set(name, toNumbers(attribute.value));
    else if (/^[SA]/.test(`${attribute.dtype}`)) attributes.set(name, `${attribute.value ?? ""}`);
  }
  return attributes;
}

function variableOf(fileName: string, dataset: Hdf5Dataset): Variable[] {
  const { type, size, signed } = dataset.metadata;
  const attributes = attributesOf(dataset);
  const isBareDimension = `${attributes.get("NAME")}`.startsWith("This is a netCDF dimension but not");
  const shape = dataset.shape ?? [];
  if ((type !== INTEGER && type !== FLOAT && shape.length > 0) || isBareDimension) return [];
  const name = dataset.path.slice(1);
  function read(indices: readonly number[] = []): Float64Array {
    const plugIn = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
    if (plugIn) {
      throw new InputError(`${fileName}: ${name} is packed by the plug-in ${plugIn.name}. Repack it: nccopy -d 5.`);
    }
    return toNumbers(indices.length > 0 ? dataset.slice(indices.map((index) => [index, index + 1])) : dataset.value);
  }
  // A coordinate variable is the scale of its own dimension.
  const dimensions = shape.map((_, axis) => dataset.get_attached_scales(axis)[0]?.slice(1) ?? name);
  const kind = type === FLOAT ? "float" : signed ? "int" : "uint";
  return [{ name, dimensions, shape, attributes, type: `${kind}${8 * size}`, read }];
}

function variablesIn(fileName: string, group: Group, depth: number): Variable[] {
  return group.keys().flatMap((key) => {
    const child = group.get(key);
    if (child instanceof Hdf5Dataset) return variableOf(fileName, child);
    return child instanceof Group && depth < MAX_GROUP_DEPTH ? variablesIn(fileName, child, depth + 1) : [];
  });
}

/** The dataset lasts only as long as `use` runs. */
export async function withHdf5<Result>(
  name: string,
  bytes: Uint8Array,
  use: (dataset: Dataset) => Result,
): Promise<Result> {
  const library = await ready;
  // Otherwise the library prints its errors and carries on with zeros.
  library.activate_throwing_error_handler();
  const path = `/${filesOpened++}.nc`;
  library.FS.writeFile(path, bytes);
  let file: File | undefined;
  try {
    file = new File(path, "r");
    return use({ attributes: attributesOf(file), variables: variablesIn(name, file, 0) });
  } finally {
    file?.close();
    library.FS.unlink(path);
  }
}
