/** Small files of whole bodies. */

/** A box from the origin to this corner, as OBJ. */
export function boxObj([a, b, c], isInsideOut = false) {
  const vertices = [0, c].flatMap((z) => [`v 0 0 ${z}`, `v ${a} 0 ${z}`, `v ${a} ${b} ${z}`, `v 0 ${b} ${z}`]);
  const faces = ["4321", "5678", "1265", "2376", "3487", "4158"].map((corners) => [...corners]);
  return `${[...vertices, ...faces.map((face) => `f ${(isInsideOut ? face.reverse() : face).join(" ")}`)].join("\n")}\n`;
}

/** A gravity model without any term but the central one. */
export function pointMassGfc(name, gm, radius) {
  const head = ["product_type gravity_field", `modelname ${name}`, `gravity_constant ${gm}`, `radius ${radius}`];
  const terms = ["0 0 1", "1 0 0", "1 1 0", "2 0 0", "2 1 0", "2 2 0"].map((term) => `gfc ${term} 0`);
  return `${[...head, "max_degree 2", "norm fully_normalized", "errors no", "end_of_head", ...terms].join("\n")}\n`;
}

/** A global ESRI grid of 5° cells, from a function of the latitude in radians. */
export function globalAsc(valueAt) {
  const row = (index) =>
    Array(72)
      .fill(valueAt(((87.5 - 5 * index) * Math.PI) / 180))
      .join(" ");
  const head = ["ncols 72", "nrows 36", "xllcorner -180", "yllcorner -90", "cellsize 5"];
  return `${[...head, ...Array.from({ length: 36 }, (_, index) => row(index))].join("\n")}\n`;
}
