/** Newton's law on a sphere, written out with nothing of the product's methods. */
export const G = 6.6743e-11;
export const RAD = Math.PI / 180;

export function axesAt(lon, lat) {
  const [sl, cl, sp, cp] = [Math.sin(lon * RAD), Math.cos(lon * RAD), Math.sin(lat * RAD), Math.cos(lat * RAD)];
  return { e: [-sl, cl, 0], n: [-sp * cl, -sp * sl, cp], z: [-cp * cl, -cp * sl, -sp] };
}

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const pointMass = (lon, lat, r, mass) => ({ at: axesAt(lon, lat).z.map((down) => -r * down), r, mass });

/** A tesseroid as the nodes of two-point Gauss rules on so many pieces a side. */
export function tesseroidMasses([west, east, south, north, bottom, top], density, radius, pieces = 2) {
  const nodes = (from, to, count) =>
    Array.from(
      { length: 2 * count },
      (_, i) => from + ((to - from) * ((i >> 1) + 0.5 + ((i % 2) - 0.5) / Math.sqrt(3))) / count,
    );
  const share = ((east - west) * (north - south) * RAD ** 2 * (top - bottom)) / (8 * pieces ** 2);
  return nodes(west, east, pieces).flatMap((lon) =>
    nodes(south, north, pieces).flatMap((lat) =>
      nodes(radius + bottom, radius + top, 1).map((r) =>
        pointMass(lon, lat, r, density * share * r * r * Math.cos(lat * RAD)),
      ),
    ),
  );
}

/** In m²/s², mGal or Eötvös, on the station's own axes. */
export function fieldOfMasses(masses, name, lon, lat, r) {
  const axes = axesAt(lon, lat);
  const [a, b] = [axes[name[2]], axes[name[3]]];
  let sum = 0;
  for (const { at, mass } of masses) {
    const d = [at[0] + r * axes.z[0], at[1] + r * axes.z[1], at[2] + r * axes.z[2]];
    const l = Math.sqrt(dot(d, d));
    if (name === "potential") sum += mass / l;
    else if (!b) sum += (1e5 * mass * dot(d, a)) / l ** 3;
    else sum += 1e9 * mass * ((3 * dot(d, a) * dot(d, b)) / l ** 5 - dot(a, b) / l ** 3);
  }
  return G * sum;
}

/** The downward attraction in a band of degrees, by the addition theorem; mGal. */
export function bandOfMasses(masses, [minDegree, maxDegree], lon, lat, r) {
  const { z } = axesAt(lon, lat);
  let sum = 0;
  for (const { at, r: source, mass } of masses) {
    const cosine = -dot(at, z) / source;
    for (let n = 0, before = 0, legendre = 1, power = mass; n <= maxDegree; n++, power *= source / r) {
      if (n >= minDegree) sum += (n + 1) * power * legendre;
      [before, legendre] = [legendre, ((2 * n + 1) * cosine * legendre - n * before) / (n + 1)];
    }
  }
  return (1e5 * G * sum) / r ** 2;
}

/** The downward attraction of layers far below a station, by three-point rules across each cell and two down it; mGal. */
export function attractionOfStack({ west, south, stepX, stepY, columns, rows }, layers, radius, lon, lat, r) {
  const [nodes, weights] = [
    [-Math.sqrt(0.15), 0, Math.sqrt(0.15)],
    [5 / 18, 8 / 18, 5 / 18],
  ];
  const { sin, cos, sqrt } = Math;
  const inCell = (values, cell) => (typeof values === "number" ? values : values[cell]);
  let sum = 0;
  for (let cell = 0; cell < columns * rows; cell++) {
    const sheets = [];
    for (const layer of layers) {
      const [top, bottom] = [inCell(layer.top, cell), inCell(layer.bottom, cell)];
      const [middle, half, density] = [radius + (top + bottom) / 2, (top - bottom) / 2, inCell(layer.density, cell)];
      if (half) sheets.push(middle - half / sqrt(3), half * density, middle + half / sqrt(3), half * density);
    }
    for (let node = 0; node < 9; node++) {
      const x = (west + ((cell % columns) + nodes[node % 3]) * stepX - lon) * RAD;
      const y = (south + (Math.floor(cell / columns) + nodes[Math.floor(node / 3)]) * stepY) * RAD;
      const cosine = sin(y) * sin(lat * RAD) + cos(y) * cos(lat * RAD) * cos(x);
      const area = weights[node % 3] * weights[Math.floor(node / 3)] * cos(y);
      for (let at = 0; at < sheets.length; at += 2) {
        const s = sheets[at];
        const squared = r * r + s * s - 2 * r * s * cosine;
        sum += (area * sheets[at + 1] * s * s * (r - s * cosine)) / (squared * sqrt(squared));
      }
    }
  }
  return 1e5 * G * stepX * stepY * RAD ** 2 * sum;
}
