/** Wavefront OBJ, and the PDS tables of `v` and `f` records that follow it. */
import type { LineReader, TextFormat } from "../format.ts";
import { quote } from "../text/line-scanner.ts";
import { MeshRecords } from "./mesh-records.ts";
import { areNumbers, coordinate, wholeNumber, wordsOf } from "./words.ts";

/** Textures, normals, groups, materials and lines, which bound no mass. */
const WITHOUT_MASS =
  /^(v[tnp]|[gosl]|p|mg|usemtl|mtllib|usemap|maplib|lod|bevel|[cd]_interp|shadow_obj|trace_obj|end)$/;
const FREE_FORM = /^(cstype|surf|curv2?)$/;

function isVertex(line: string): boolean {
  if (!/^[\s"]*v\W/i.test(line)) return false;
  const words = wordsOf(line);
  return words.length > 3 && areNumbers(words.slice(1));
}

export const obj: TextFormat = {
  name: "obj",
  description: "closed mesh: Wavefront OBJ, or a PDS table of v and f records",
  recognises: (head) => head.filter(isVertex).length >= 3,
  open(reading): LineReader {
    const records = new MeshRecords(reading);
    let begun = "";
    return {
      readLine(line): void {
        const text = begun + line.peekText();
        begun = /^[^#]*\\\s*$/.test(text) ? text.replace(/\\\s*$/, " ") : "";
        if (begun) return;
        const [first = "", ...words] = wordsOf(text);
        const keyword = first.toLowerCase();
        if (keyword === "v") {
          // A weight or a colour may follow.
          if (![3, 4, 6, 7].includes(words.length)) line.fail(`a vertex has three coordinates, not ${words.length}.`);
          records.addVertex(words.slice(0, 3).map((word) => coordinate(line, word)));
        } else if (keyword === "f") {
          if (words.length < 3) line.fail("a face needs three vertices. Is the file cut off?");
          records.addFace(words.map((word) => wholeNumber(line, word.split("/", 1)[0])));
        } else if (FREE_FORM.test(keyword)) {
          line.fail("curved surfaces cannot be read. Export the model as a mesh of polygons.");
        } else if (keyword === "" || records.vertexCount === 0) {
          records.addRemark(text);
        } else if (!WITHOUT_MASS.test(keyword)) {
          line.fail(`${quote(first)} starts no record of a mesh. Vertices start with v, and faces with f.`);
        }
      },
      finish: () => records.finish(),
    };
  },
};
