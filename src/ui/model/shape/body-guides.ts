/** The spin's axis and the Brillouin sphere's lines, which the body must be able to hide. Lengths are Brillouin radii. */
import { range } from "d3";
import {
  type BufferGeometry,
  ConeGeometry,
  CylinderGeometry,
  Group,
  LinearSRGBColorSpace,
  Mesh,
  MeshBasicNodeMaterial,
  TorusGeometry,
} from "three/webgpu";
import { type BodyScene, SPIN_ARROW_RADIUS } from "./body-scene.ts";

const ROD = 0.0026;
const WIRE = 0.0022;
/** The arrow that shows the sense of the spin: its radius, how far it goes round, and its head. */
const ARROW = { radius: SPIN_ARROW_RADIUS, turn: 1.6 * Math.PI, head: 0.016, below: 0.05 };
const QUARTER = Math.PI / 2;

function axisParts([south, north]: readonly number[], period: number | undefined): BufferGeometry[] {
  const rod = new CylinderGeometry(ROD, ROD, north - south, 8).rotateX(QUARTER).translate(0, 0, (north + south) / 2);
  if (period === undefined) return [rod];
  const { radius, turn, head, below } = ARROW;
  const arrow = [
    new TorusGeometry(radius, ROD, 6, 40, turn),
    new ConeGeometry(head, 3 * head, 12).translate(radius, 0, 0).rotateZ(turn),
  ];
  return [rod, ...arrow.map((part) => part.rotateY(period < 0 ? Math.PI : 0).translate(0, 0, north - below))];
}

/** The equator and four meridians. */
function sphereParts(): BufferGeometry[] {
  const ring = (): BufferGeometry => new TorusGeometry(1, WIRE, 4, 128);
  return [
    ring(),
    ...range(2).map((index) =>
      ring()
        .rotateX(QUARTER)
        .rotateZ(index * QUARTER),
    ),
  ];
}

export class BodyGuides {
  readonly group = new Group();
  readonly #axisInk = new MeshBasicNodeMaterial();
  readonly #sphereInk = new MeshBasicNodeMaterial({ transparent: true, opacity: 0.3, depthWrite: false });
  #key = "";

  /** @param ends - the heights of the axis' two ends */
  show({ centre, period, brillouinRadius, showsBrillouin, ink }: BodyScene, ends: readonly number[]): void {
    this.#axisInk.color.setStyle(ink.text, LinearSRGBColorSpace);
    this.#sphereInk.color.setStyle(ink.muted, LinearSRGBColorSpace);
    const [x, y] = centre.map((metres) => metres / brillouinRadius);
    const key = String([x, y, ends, period && Math.sign(period), showsBrillouin]);
    if (key === this.#key) return;
    this.#key = key;
    this.#clear();
    this.group.add(
      ...axisParts(ends, period).map((part) => new Mesh(part.translate(x, y, 0), this.#axisInk)),
      ...(showsBrillouin ? sphereParts() : []).map((part) => new Mesh(part, this.#sphereInk)),
    );
  }

  dispose(): void {
    this.#clear();
    this.#axisInk.dispose();
    this.#sphereInk.dispose();
  }

  #clear(): void {
    for (const part of this.group.children) (part as Mesh).geometry.dispose();
    this.group.clear();
  }
}
