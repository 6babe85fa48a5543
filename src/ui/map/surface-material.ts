import { attribute, Fn, float, If, ivec2, mix, positionGeometry, texture, uniform, vec2, vec3, vec4 } from "three/tsl";
import {
  DataTexture,
  FloatType,
  LinearFilter,
  type Node,
  NodeMaterial,
  RedFormat,
  RGFormat,
  Vector2,
} from "three/webgpu";
import type { FieldImage } from "../../project/compute/field-image.ts";
import { type ColourScale, PALETTE_SIZE } from "../colour/colour-scale.ts";
import { SUN_HEIGHT } from "./lens.ts";

/** The share of the light that reaches a surface facing away from it. */
const AMBIENT = 0.66;
const RELIEF_CONTRAST = 0.8;
/** Stands for NaN, which shaders need not honour. */
const GAP = 1e30;
/** Of the bare globe where there is no value: a grey that no colour map has. */
const NO_DATA = [0.72, 0.74, 0.77] as const;

function smoothed(data: DataTexture): DataTexture {
  return Object.assign(data, { magFilter: LinearFilter, minFilter: LinearFilter, needsUpdate: true });
}

function valueTexture(values: Float32Array, columns: number, rows: number): DataTexture {
  return Object.assign(new DataTexture(values, columns, rows, RedFormat, FloatType), { needsUpdate: true });
}

/** One field image on the device. */
class ImageSlot {
  readonly #values = texture(valueTexture(new Float32Array(4), 2, 2));
  readonly #slopes = texture(smoothed(new DataTexture(new Uint8Array(8), 2, 2, RGFormat)));
  /** The first node, in degrees from the mesh's origin. */
  readonly #corner = uniform(new Vector2());
  readonly #step = uniform(new Vector2(1, 1));
  /** Columns and rows, less one. */
  readonly #lastNode = uniform(new Vector2());
  /** Takes a stored value to its position in the palette. */
  readonly #toPalette = uniform(new Vector2());
  #image?: FieldImage;

  update(image: FieldImage | undefined, { range: [low, high] }: ColourScale, origin: Vector2): void {
    if (!image) {
      this.#lastNode.value.set(-1, -1);
      return;
    }
    const { west, south, stepX, stepY, columns, rows } = image.nodes;
    if (image !== this.#image) {
      const values = image.hasGaps ? image.values.map((value) => (Number.isNaN(value) ? GAP : value)) : image.values;
      this.#values.value.dispose();
      this.#slopes.value.dispose();
      this.#values.value = valueTexture(values, columns, rows);
      this.#slopes.value = smoothed(new DataTexture(image.slopes, columns, rows, RGFormat));
      this.#image = image;
    }
    this.#corner.value.set(west - origin.x, south - origin.y);
    this.#step.value.set(stepX, stepY);
    this.#lastNode.value.set(columns - 1, rows - 1);
    this.#toPalette.value.set(1 / (high - low), (image.summary.mean - low) / (high - low));
  }

  /** Column and row of a place, with fractions, on the turn of the globe that is nearest the image's middle. */
  locate(place: Node<"vec2">): Node<"vec2"> {
    const offset = place.sub(this.#corner);
    const turns = offset.x.sub(this.#lastNode.x.mul(this.#step.x).mul(0.5)).div(360).add(0.5).floor();
    return vec2(offset.x.sub(turns.mul(360)), offset.y).div(this.#step);
  }

  /** @param margin - steps beyond the outer nodes */
  covers(node: Node<"vec2">, margin: number): Node<"bool"> {
    const beyond = node.negate().max(node.sub(this.#lastNode));
    return beyond.x.max(beyond.y).lessThanEqual(margin);
  }

  /**
   * Position in the palette, eastward and northward slope, and the weight of the surrounding nodes that have a value.
   * Not every device filters f32, so this does.
   */
  read(node: Node<"vec2">): Node<"vec4"> {
    const cell = node.floor().clamp(vec2(0), this.#lastNode.sub(1).max(0)).toVar();
    const share = node.sub(cell).clamp(0, 1).toVar();
    const at = (right: number, up: number): Node<"float"> =>
      this.#values.load(ivec2(cell.add(vec2(right, up)).min(this.#lastNode))).x;
    const corners = vec4(at(0, 0), at(1, 0), at(0, 1), at(1, 1)).toVar();
    const rest = share.oneMinus().toVar();
    const areas = vec4(rest.x.mul(rest.y), share.x.mul(rest.y), rest.x.mul(share.y), share.x.mul(share.y));
    const weights = areas.mul(corners.div(GAP).add(0.5).floor().oneMinus()).toVar();
    const known = weights.dot(vec4(1)).toVar();
    const value = weights.dot(corners).div(known.max(1e-6));
    const slope = this.#slopes.sample(node.add(0.5).div(this.#lastNode.add(1))).level(float(0)).xy;
    return vec4(value.mul(this.#toPalette.x).add(this.#toPalette.y), slope.mul(2).sub(1), known);
  }
}

export interface SurfaceLook {
  readonly whole: FieldImage;
  /** Shown in place of `whole` where it reaches. */
  readonly detail?: FieldImage;
  readonly scale: ColourScale;
  /** From 0 for none to 1. */
  readonly shading: number;
  /** Where the light comes from, in degrees clockwise from the top of the view. */
  readonly sunAzimuth: number;
}

/** Colours and lights a field. Values stay on the device as they are, so a change of colours costs one small upload. */
export class SurfaceMaterial {
  readonly material = new NodeMaterial();
  readonly #whole = new ImageSlot();
  readonly #detail = new ImageSlot();
  readonly #colours = new Uint8Array(4 * PALETTE_SIZE);
  readonly #palette = smoothed(new DataTexture(this.#colours, PALETTE_SIZE, 1));
  readonly #steepness = uniform(0);

  constructor() {
    this.material.vertexNode = vec4(positionGeometry, 1);
    this.material.fragmentNode = Fn(() => {
      const place = attribute<"vec2">("place", "vec2").toVar();
      const inDetail = this.#detail.locate(place).toVar();
      const inWhole = this.#whole.locate(place).toVar();
      const field = vec4(0).toVar();
      If(this.#detail.covers(inDetail, 0), () => {
        field.assign(this.#detail.read(inDetail));
      }).ElseIf(this.#whole.covers(inWhole, 0.501), () => {
        field.assign(this.#whole.read(inWhole));
      });
      const hasValue = field.w.add(0.5).floor().toVar();
      const normal = vec3(field.yz.mul(this.#steepness).mul(hasValue).negate(), 1).normalize();
      const light = attribute<"vec3">("light", "vec3");
      // Level ground under the map's light shows the colour bar's own colours.
      const level = mix(AMBIENT, 1, light.z.div(SUN_HEIGHT).clamp(0, 1));
      const brightness = level.mul(normal.dot(light).sub(light.z).mul(RELIEF_CONTRAST).add(1));
      const colour = mix(vec3(...NO_DATA), texture(this.#palette, vec2(field.x, 0.5)).rgb, hasValue);
      return vec4(colour.mul(brightness.min(1)).add(colour.oneMinus().mul(brightness.sub(1).max(0)).mul(0.5)), 1);
    })();
  }

  /** @param origin - the longitude and latitude from which the mesh's `place` attribute counts */
  update({ whole, detail, scale, shading }: SurfaceLook, origin: Vector2): void {
    this.#whole.update(whole, scale, origin);
    this.#detail.update(detail, scale, origin);
    this.#colours.set(scale.palette);
    this.#palette.needsUpdate = true;
    this.#steepness.value = 1.6 * shading;
  }
}
