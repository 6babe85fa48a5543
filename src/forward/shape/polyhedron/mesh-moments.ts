/**
 * The exact harmonic moments of a polyhedron. The solid harmonics of degree n are the Fourier coefficients in u of
 * (z + ix cos u + iy sin u)ⁿ, and the integral of such a power over a tetrahedron is a complete symmetric polynomial of
 * its values at the corners. Rounding grows as 2ⁿ in the highest orders.
 */
import { type Coefficients, coefficientCount, coefficientIndex } from "../../../data/harmonic-model.ts";
import { coneVolume, FACE_VALUES } from "../../../data/mesh-faces.ts";
import type { Task } from "../../../numerics/task.ts";
import { Pace } from "../../bodies/pace.ts";
import type { Sphere } from "../solid.ts";

const FACES_PER_SUM = 512;

/** Adds, for each angle and degree, the real and imaginary part of one tetrahedron's polynomial times its weight. */
function addPowers(
  corners: Float64Array,
  weight: number,
  cos: Float64Array,
  sin: Float64Array,
  sums: Float64Array,
): void {
  const az = corners[2];
  const bz = corners[5];
  const cz = corners[8];
  for (let angle = 0, to = 0; angle < cos.length; angle++) {
    const a = corners[0] * cos[angle] + corners[1] * sin[angle];
    const b = corners[3] * cos[angle] + corners[4] * sin[angle];
    const c = corners[6] * cos[angle] + corners[7] * sin[angle];
    // The polynomials of one, two and three corners.
    let re1 = weight;
    let re2 = weight;
    let re3 = weight;
    let im1 = 0;
    let im2 = 0;
    let im3 = 0;
    for (let degree = 0; degree < cos.length; degree++) {
      sums[to++] += re3;
      sums[to++] += im3;
      const next1 = re1 * az - im1 * a;
      const next2 = re2 * bz - im2 * b + next1;
      const next3 = re3 * cz - im3 * c + next2;
      im1 = im1 * az + re1 * a;
      im2 = im2 * bz + re2 * b + im1;
      im3 = im3 * cz + re3 * c + im2;
      re1 = next1;
      re2 = next2;
      re3 = next3;
    }
  }
}

/** At unit density. */
export async function meshMoments(
  faces: Float64Array,
  about: Sphere,
  maxDegree: number,
  task: Task,
): Promise<Coefficients> {
  const count = maxDegree + 1;
  // Half a turn serves, as the other half holds the conjugates.
  const angles = new Float64Array(count).map((_, i) => (Math.PI * i) / count);
  const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)];
  const [sums, part, corners] = [2 * count * count, 2 * count * count, 9].map((length) => new Float64Array(length));
  const pace = new Pace(task);
  for (let first = 0; first < faces.length; first += FACES_PER_SUM * FACE_VALUES) {
    part.fill(0);
    for (let at = first; at < Math.min(faces.length, first + FACES_PER_SUM * FACE_VALUES); at += FACE_VALUES) {
      for (let i = 0; i < 9; i++) corners[i] = (faces[at + i] - about.centre[i % 3]) / about.radius;
      addPowers(corners, coneVolume(faces, at, about.centre), cos, sin, part);
    }
    for (let i = 0; i < sums.length; i++) sums[i] += part[i];
    await pace.breathe(first / faces.length);
  }

  const [c, s] = [0, 1].map(() => new Float64Array(coefficientCount(maxDegree)));
  for (let n = 0; n <= maxDegree; n++) {
    let factor = Math.sqrt(2 * n + 1) / (count * (n + 1) * (n + 2) * (n + 3));
    for (let m = 0; m <= n; m++) {
      if (m > 0) factor *= Math.sqrt(((m === 1 ? 2 : 1) * (n + m)) / (n - m + 1)) * (m % 2 ? 1 : -1);
      for (const [i, angle] of angles.entries()) {
        const value = factor * sums[2 * (count * i + n) + (m % 2)];
        c[coefficientIndex(n, m)] += value * Math.cos(m * angle);
        s[coefficientIndex(n, m)] += value * Math.sin(m * angle);
      }
    }
  }
  return { maxDegree, c, s };
}
