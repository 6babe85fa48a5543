/** Draws a section: the three fields above, the layers below. */
import { area, axisBottom, axisLeft, create, line, type ScaleLinear, type Selection, scaleLinear } from "d3";
import { type LayerSpec, PROPERTIES } from "../../project/study/layers.ts";
import { COMPARED_FIELDS } from "../../project/study/misfit.ts";
import type { Range } from "../colour/colour-scale.ts";
import type { Size } from "../widgets/dom.ts";
import { SAMPLES, type SectionData } from "./section-data.ts";

const MARGIN = { left: 52, right: 14, top: 6, between: 14, bottom: 34 };
/** Of the height, for the fields. */
const FIELD_SHARE = 0.42;

type Scale = ScaleLinear<number, number>;
type Group = Selection<SVGGElement, undefined, null, undefined>;

export interface SectionScales {
  /** From the share of the way along the line. */
  readonly x: Scale;
  /** From mGal. */
  readonly field: Scale;
  /** From metres. */
  readonly height: Scale;
}

/** A surface that can be dragged. */
export interface Interface {
  readonly layer: LayerSpec;
  readonly side: "top" | "bottom";
  /** m */
  readonly heights: number[];
}

export function sectionScales({ width, height }: Size, fieldRange: Range, heightRange: Range): SectionScales {
  const divide = MARGIN.top + FIELD_SHARE * (height - MARGIN.top - MARGIN.bottom);
  return {
    x: scaleLinear([0, 1], [MARGIN.left, width - MARGIN.right]),
    field: scaleLinear(fieldRange, [divide, MARGIN.top]).nice(),
    height: scaleLinear(heightRange, [height - MARGIN.bottom, divide + MARGIN.between]),
  };
}

/** The top of a signed layer is its reference level, and stays put. */
function interfacesOf({ layers }: SectionData): Interface[] {
  return layers.flatMap(({ layer, top, bottom }) => [
    ...(layer.signed ? [] : [{ layer, side: "top" as const, heights: top }]),
    { layer, side: "bottom" as const, heights: bottom },
  ]);
}

function drawLeftAxis(group: Group, scale: Scale, x: Scale, title: string): void {
  const [[bottom, top], [left, right]] = [scale.range(), x.range()];
  const axis = axisLeft(scale)
    .ticks(Math.max(2, (bottom - top) / 36))
    .tickSize(left - right)
    .tickSizeOuter(0)
    .tickPadding(6);
  group.attr("transform", `translate(${left},0)`).call(axis);
  group
    .selectAll(".title")
    .data([title])
    .join("text")
    .attr("class", "title")
    .attr("transform", `translate(${12 - left},${(top + bottom) / 2}) rotate(-90)`)
    .text(title);
}

export class SectionPlot {
  readonly #svg = create("svg");
  readonly element = this.#svg.node() as SVGSVGElement;
  readonly #fieldAxis = this.#group("axis gridded");
  readonly #heightAxis = this.#group("axis gridded");
  readonly #distanceAxis = this.#group("axis");
  readonly #fills = this.#group("fills");
  readonly #curves = this.#group("curves");
  readonly #interfaces = this.#group("interfaces");
  readonly #cursor = this.#group("cursor");

  #group(className: string): Group {
    return this.#svg.append("g").attr("class", className);
  }

  draw(data: SectionData, scales: SectionScales, selected?: LayerSpec): void {
    const { x, field, height } = scales;
    const along = (_: unknown, index: number): number => x(index / (SAMPLES - 1));
    const [fieldLine, surfaceLine] = [field, height].map((y) => line<number>(along, (value) => y(value)).digits(1));
    this.#drawAxes(data, scales);
    this.#curves
      .selectAll("path")
      .data(COMPARED_FIELDS)
      .join("path")
      .attr("class", (name) => name)
      .attr("d", (name) => fieldLine(data.curves[name]));
    this.#fills
      .selectAll("path")
      .data(data.layers)
      .join("path")
      .attr("fill", ({ layer }) => layer.colour)
      .attr("d", ({ top, bottom }) =>
        area<number>(
          along,
          (value) => height(value),
          (_, index) => height(bottom[index]),
        ).digits(1)(top),
      );

    const interfaces = this.#interfaces
      .selectAll<SVGGElement, Interface>("g")
      .data(interfacesOf(data), ({ layer, side }) => `${layer.id} ${side}`)
      .join((enter) => {
        const group = enter.append("g").attr("tabindex", 0).attr("role", "application");
        group.append("path").attr("class", "grip");
        group.append("path").attr("class", "edge");
        group.append("text");
        return group;
      })
      .classed("selected", ({ layer }) => layer === selected)
      .style("color", ({ layer }) => layer.colour)
      .attr("aria-label", ({ layer, side }) => `${layer.name} ${PROPERTIES[side].label.toLowerCase()}`)
      .attr("aria-description", "Left and right arrows choose a place; up and down arrows move the surface there.");
    for (const part of [".grip", ".edge"]) interfaces.select(part).attr("d", ({ heights }) => surfaceLine(heights));
    interfaces
      .select("text")
      .attr("x", x(1) - 6)
      .attr("y", ({ heights }) => height(heights[SAMPLES - 1]) + 15)
      .text(({ layer, side }) => (layer === selected && side === "bottom" ? layer.name : ""));
  }

  /** A hairline at a share of the way along the line, or none. */
  drawCursor(share: number | undefined, { x, field, height }: SectionScales): void {
    this.#cursor
      .selectAll("path")
      .data(share === undefined ? [] : [x(share)])
      .join("path")
      .attr("d", (pixel) => `M${pixel},${field.range()[1]}V${height.range()[0]}`);
  }

  #drawAxes({ length }: SectionData, { x, field, height }: SectionScales): void {
    const [left, right] = x.range();
    const inKilometres = height.copy().domain(height.domain().map((metres) => metres / 1000));
    drawLeftAxis(this.#fieldAxis, field, x, "Gravity, mGal");
    drawLeftAxis(this.#heightAxis, inKilometres, x, "Height, km");
    const distance = scaleLinear([0, length / 1000], [left, right]);
    this.#distanceAxis.attr("transform", `translate(0,${height.range()[0]})`).call(
      axisBottom(distance)
        .ticks((right - left) / 90, "~f")
        .tickSize(4)
        .tickSizeOuter(0),
    );
    const [floor, ceiling] = height.domain();
    const exaggeration = ((height(floor) - height(ceiling)) / (ceiling - floor)) * (length / (right - left));
    const titles: [number, string][] = [
      [left, "A"],
      [(left + right) / 2, `Distance, km · vertical exaggeration ${exaggeration.toPrecision(2)}`],
      [right, "B"],
    ];
    this.#distanceAxis
      .selectAll(".title")
      .data(titles)
      .join("text")
      .attr("class", "title")
      .attr("x", ([position]) => position)
      .attr("y", 29)
      .text(([, text]) => text);
  }
}
