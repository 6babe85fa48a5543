/** The coloured surface. Values go through a colour table on the device, so a new range rebuilds nothing. */
import { attribute, float, texture, uniform, vec2, vec3 } from "three/tsl";
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  LinearFilter,
  Mesh,
  MeshPhongNodeMaterial,
  Vector2,
} from "three/webgpu";
import { PALETTE_SIZE } from "../../colour/colour-scale.ts";
import type { BodyScene } from "./body-scene.ts";

const UNPAINTED = [184, 188, 196, 255];
/** A dull one, which shows the relief where the colours are dark. */
const SHEEN = 0.045;
/** The share of its brightness that a contour takes from the surface. */
const CONTOUR_INK = 0.3;

/** Its lengths are in Brillouin radii. */
function geometryOf({ mesh, brillouinRadius, showsFacets }: BodyScene): BufferGeometry {
  const positions = Float32Array.from(mesh.positions, (value) => value / brillouinRadius);
  const joined = new BufferGeometry().setAttribute("position", new BufferAttribute(positions, 3));
  joined.setIndex(new BufferAttribute(mesh.indices, 1));
  const geometry = showsFacets ? joined.toNonIndexed() : joined;
  geometry.computeVertexNormals();
  return geometry.setAttribute("level", new BufferAttribute(new Float32Array(geometry.attributes.position.count), 1));
}

/** The mean of the faces at each vertex, by area. */
function atVertices({ mesh: { positions, indices }, areas }: BodyScene, values: Float64Array): Float64Array {
  const [sums, weights] = [0, 1].map(() => new Float64Array(positions.length / 3));
  for (let corner = 0; corner < indices.length; corner++) {
    const face = Math.floor(corner / 3);
    if (!Number.isFinite(values[face])) continue;
    sums[indices[corner]] += areas[face] * values[face];
    weights[indices[corner]] += areas[face];
  }
  return sums.map((sum, vertex) => sum / weights[vertex]);
}

export class BodySkin {
  readonly mesh: Mesh<BufferGeometry, MeshPhongNodeMaterial>;
  readonly #palette = new DataTexture(new Uint8Array(4 * PALETTE_SIZE), PALETTE_SIZE, 1);
  /** Factor and offset from a stored level to the place in the palette, and to the count of contours. */
  readonly #toPalette = uniform(new Vector2());
  readonly #toContours = uniform(new Vector2());
  readonly #contourInk = uniform(0);
  /** Levels are stored less this, as f32 could not tell the values on a round planet apart. */
  #datum = 0;
  #shown?: BodyScene;

  constructor() {
    Object.assign(this.#palette, { magFilter: LinearFilter, minFilter: LinearFilter });
    const level = attribute<"float">("level", "float");
    const colour = texture(this.#palette, vec2(level.mul(this.#toPalette.x).add(this.#toPalette.y), 0.5));
    const count = level.mul(this.#toContours.x).add(this.#toContours.y);
    const perPixel = count.fwidth().max(1e-6);
    const pixelsAway = count.add(0.5).fract().sub(0.5).abs().div(perPixel);
    // Contours fade where they crowd.
    const ink = pixelsAway.oneMinus().saturate().mul(perPixel.mul(3).oneMinus().saturate()).mul(this.#contourInk);
    const material = new MeshPhongNodeMaterial({ shininess: 7 });
    material.specular.setScalar(SHEEN);
    material.colorNode = vec3(colour.rgb).mul(float(1).sub(ink));
    this.mesh = new Mesh(new BufferGeometry(), material);
  }

  show(scene: BodyScene): void {
    const [before, { paint, contourStep, showsFacets }] = [this.#shown, scene];
    const isNewMesh = before?.meshKey !== scene.meshKey || before.showsFacets !== showsFacets;
    this.#shown = scene;
    if (isNewMesh) {
      this.mesh.geometry.dispose();
      this.mesh.geometry = geometryOf(scene);
    }
    if (paint && (isNewMesh || paint.values !== before?.paint?.values)) this.#fill(scene, paint.values);
    if (!before || paint?.scale !== before.paint?.scale) {
      const colours = this.#palette.image.data as Uint8Array;
      colours.set(paint?.scale.palette ?? colours.map((_, index) => UNPAINTED[index % 4]));
      this.#palette.needsUpdate = true;
    }
    const [low, high] = paint?.scale.range ?? [0, 1];
    this.#toPalette.value.set(1 / (high - low), (this.#datum - low) / (high - low));
    this.#toContours.value.set(1 / (contourStep || 1), (this.#datum / (contourStep || 1)) % 1);
    this.#contourInk.value = paint && contourStep && !showsFacets ? CONTOUR_INK : 0;
  }

  dispose(): void {
    for (const part of [this.mesh.geometry, this.mesh.material, this.#palette]) part.dispose();
  }

  #fill(scene: BodyScene, values: Float64Array): void {
    const levels = this.mesh.geometry.attributes.level as BufferAttribute;
    const [own, repeats] = scene.showsFacets ? [values, 3] : [atVertices(scene, values), 1];
    this.#datum = values.find(Number.isFinite) ?? 0;
    for (let index = 0; index < levels.count; index++)
      levels.array[index] = own[Math.floor(index / repeats)] - this.#datum || 0;
    levels.needsUpdate = true;
  }
}
