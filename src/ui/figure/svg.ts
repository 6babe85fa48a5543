type Child = Node | string | undefined | false;
export type SvgAttributes = Record<string, string | number | undefined>;

/** XML has no way to write control characters, which a file's header may hold. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]+/gu, " ");
}

/** Creates an SVG element. Strings become text nodes, never markup. */
export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: SvgAttributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(typeof value === "number" ? rounded(value) : value));
  }
  for (const child of children) if (child) element.append(typeof child === "string" ? printable(child) : child);
  return element;
}

/** To a hundredth of a pixel. */
export function rounded(value: number): number {
  return Math.round(100 * value) / 100;
}

let clipCount = 0;

/** Cuts its children off at a frame. They have no fill unless they give one. */
export function clipped(
  { left, right, top, bottom }: Readonly<Record<"left" | "right" | "top" | "bottom", number>>,
  ...children: Child[]
): SVGElement {
  const id = `frame-${++clipCount}`;
  const frame = svg("clipPath", { id }, svg("rect", { x: left, y: top, width: right - left, height: bottom - top }));
  return svg("g", {}, frame, svg("g", { "clip-path": `url(#${id})`, fill: "none" }, ...children));
}

/** A picture, stretched over a box. Editors differ in which of the two names for its address they know. */
export function svgImage(canvas: HTMLCanvasElement, box: SvgAttributes): SVGImageElement {
  const image = svg("image", { ...box, preserveAspectRatio: "none" });
  image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", canvas.toDataURL());
  return image;
}

/** Faces with the same widths, which journals accept and every editor has. */
export const PRINT_FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";
/** Pixels: a little over 8 pt. */
export const TEXT_SIZE = 11;

const ruler = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;

export function textWidth(text: string, font = `${TEXT_SIZE}px ${PRINT_FONT}`): number {
  ruler.font = font;
  return ruler.measureText(text).width;
}

/** Breaks at spaces, and inside a word that is longer than a line. */
export function wrapText(text: string, width: number, font: string): string[] {
  const lines = [""];
  for (const word of printable(text).split(/ +/)) {
    const pieces = textWidth(word, font) > width ? [...` ${word}`] : [` ${word}`];
    for (const piece of pieces) {
      const longer = `${lines.at(-1)}${piece}`.trimStart();
      if (textWidth(longer, font) <= width) lines[lines.length - 1] = longer;
      else lines.push(piece.trimStart());
    }
  }
  return lines.filter(Boolean);
}
