import { rgb } from "d3";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { Pen } from "../map/trace.ts";
import { rounded, type SvgAttributes, svg, TEXT_SIZE } from "./svg.ts";

/** Pixels by which labels are smaller than on the screen. */
const PRINT_REDUCTION = 1;
const ANCHORS: Readonly<Record<string, string | undefined>> = { center: "middle", right: "end" };

/** Not every editor reads a colour with alpha. */
function paint(property: "fill" | "stroke", colour: string): SvgAttributes {
  const parsed = rgb(colour);
  return { [property]: parsed.formatHex(), [`${property}-opacity`]: parsed.opacity < 1 ? parsed.opacity : undefined };
}

/** Takes the calls that draw a map's layers on a canvas, and keeps them as paths and text. */
export class SvgPen implements Pen {
  readonly element = svg("g", { "stroke-linejoin": "round" });
  strokeStyle = "#000";
  fillStyle = "#000";
  lineWidth = 1;
  /** Only its size is kept: the face is the figure's. */
  font = `${TEXT_SIZE}px`;
  textAlign = "left";
  textBaseline = "alphabetic";
  #path = "";
  #transform = "";
  readonly #saved: [transform: string, font: string][] = [];

  /** What has been traced so far, as path data. */
  get path(): string {
    return this.#path;
  }

  beginPath(): void {
    this.#path = "";
  }

  moveTo(x: number, y: number): void {
    this.#path += `M${rounded(x)} ${rounded(y)}`;
  }

  lineTo(x: number, y: number): void {
    this.#path += `L${rounded(x)} ${rounded(y)}`;
  }

  /** Maps draw only whole circles, from their rightmost point. */
  arc(_x: number, _y: number, radius: number): void {
    const half = `a${radius} ${radius} 0 1 0 `;
    this.#path += `${half}${-2 * radius} 0${half}${2 * radius} 0`;
  }

  stroke(): void {
    if (this.#path) this.element.append(svg("path", { d: this.#path, ...this.#line() }));
  }

  fill(): void {
    if (this.#path) this.element.append(svg("path", { d: this.#path, ...paint("fill", this.fillStyle) }));
  }

  strokeText(text: string, x: number, y: number): void {
    this.#text(text, x, y, this.#line());
  }

  fillText(text: string, x: number, y: number): void {
    this.#text(text, x, y, paint("fill", this.fillStyle));
  }

  translate(x: number, y: number): void {
    this.#transform += `translate(${rounded(x)} ${rounded(y)})`;
  }

  rotate(angle: number): void {
    this.#transform += `rotate(${rounded(angle / RADIANS_PER_DEGREE)})`;
  }

  save(): void {
    this.#saved.push([this.#transform, this.font]);
  }

  restore(): void {
    [this.#transform, this.font] = this.#saved.pop() ?? ["", this.font];
  }

  #line(): SvgAttributes {
    return { fill: "none", ...paint("stroke", this.strokeStyle), "stroke-width": this.lineWidth };
  }

  #text(text: string, x: number, y: number, style: SvgAttributes): void {
    const size = Number.parseFloat(this.font) - PRINT_REDUCTION;
    const baseline = y + (this.textBaseline === "middle" ? 0.35 * size : 0);
    const place = { x, y: baseline, "text-anchor": ANCHORS[this.textAlign], transform: this.#transform || undefined };
    this.element.append(svg("text", { ...place, "font-size": size, ...style }, text));
  }
}
