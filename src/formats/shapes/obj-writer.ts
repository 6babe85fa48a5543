import type { TriangleMesh } from "../../data/closed-shapes.ts";
import { formatDecimal } from "../text/decimal.ts";

/** Wavefront OBJ, in metres. It says so in words that `chooseUnit` reads. */
export function* objChunks({ positions, indices }: TriangleMesh, remarks: readonly string[]): Iterable<string> {
  yield ["Units: m", ...remarks].map((remark) => `# ${remark}\n`).join("");
  for (let at = 0; at < positions.length; at += 3) {
    yield `v ${Array.from(positions.subarray(at, at + 3), (value) => formatDecimal(value)).join(" ")}\n`;
  }
  for (let at = 0; at < indices.length; at += 3) {
    yield `f ${indices[at] + 1} ${indices[at + 1] + 1} ${indices[at + 2] + 1}\n`;
  }
}
