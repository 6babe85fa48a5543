import { range } from "d3";
import { instancedBufferAttribute, screenDPR, screenSize, uv } from "three/tsl";
import {
  Group,
  InstancedBufferAttribute,
  type Object3D,
  PlaneGeometry,
  PointsNodeMaterial,
  Sprite,
} from "three/webgpu";
import type { ColourScale } from "../../colour/colour-scale.ts";
import type { Point, SceneStations } from "../maps/scene.ts";
import { coloursOf } from "./block-parts.ts";

/** A grid is thinned to about this many dots, so that what lies under it shows. */
const GRID_STATIONS = 1200;
/** The share of the view's width that a row of dots fills, and a dot's limits in pixels. */
const DOTS = { coloured: { share: 0.17, least: 3, most: 7 }, plain: { share: 0.08, least: 1.5, most: 4 } };
/** The brightness of a dot without a value, and the share of its own that a dot's rim keeps. */
const GREY = 0.6;
const RIM_SHADE = 0.4;

/** Round dots of one size on the screen. WebGPU's own points are a single pixel. */
export function stationPart(
  places: SceneStations,
  values: ArrayLike<number> | undefined,
  scale: ColourScale | undefined,
  origin: Point,
): Object3D {
  const { x, y, z, isGrid } = places;
  const columns = isGrid ? Math.max(1, Array.prototype.lastIndexOf.call(y, y[0]) + 1) : 1;
  const stride = isGrid ? Math.ceil(Math.sqrt(x.length / GRID_STATIONS)) : 1;
  const shown = range(x.length).filter(
    (i) => !Number.isNaN(values?.[i]) && (i % columns) % stride === 0 && Math.floor(i / columns) % stride === 0,
  );
  if (shown.length === 0) return new Group();
  const positions = new Float32Array(3 * shown.length);
  for (const [at, i] of shown.entries()) positions.set([x[i] - origin[0], y[i] - origin[1], z[i]], 3 * at);
  const colours =
    values && scale
      ? coloursOf(
          shown.map((i) => values[i]),
          scale,
        )
      : new Float32Array(3 * shown.length).fill(GREY);
  const material = new PointsNodeMaterial({ sizeAttenuation: false });
  const dot = DOTS[values && scale ? "coloured" : "plain"];
  const fromCentre = uv().sub(0.5).length();
  material.positionNode = instancedBufferAttribute(new InstancedBufferAttribute(positions, 3));
  const colour = instancedBufferAttribute<"vec3">(new InstancedBufferAttribute(colours, 3), "vec3");
  // A darker rim keeps pale dots apart from a pale background.
  material.colorNode = colour.mul(
    fromCentre
      .smoothstep(0.22, 0.45)
      .mul(RIM_SHADE - 1)
      .add(1),
  );
  material.maskNode = fromCentre.lessThan(0.5);
  material.sizeNode = screenSize.x
    .div(screenDPR)
    .mul(dot.share / Math.sqrt(shown.length))
    .clamp(dot.least, dot.most);
  return Object.assign(new Sprite(material), {
    count: shown.length,
    frustumCulled: false,
    geometry: new PlaneGeometry(),
  });
}
