/** A figure's page. Lengths are CSS pixels, 96 to the inch, so that type has the same size at any width. */
import type { Task } from "../../numerics/task.ts";
import { PRINT_FONT, printable, svg, TEXT_SIZE, wrapText } from "./svg.ts";

const PIXELS_PER_MM = 96 / 25.4;
export const PRINT_INK = "#14181f";
const MARGIN = 8;
const TYPE = {
  title: { size: 14, weight: "bold", fill: PRINT_INK },
  subtitle: { size: TEXT_SIZE, weight: "normal", fill: "#454d5a" },
  caption: { size: 9.5, weight: "normal", fill: "#454d5a" },
} as const;

export interface Drawing {
  readonly element: SVGElement;
  readonly height: number;
}

/** A map or a chart, as it was when its export was asked for. */
export interface FigureSource {
  /** Of the file, without an extension. */
  readonly name: string;
  readonly title: string;
  readonly subtitle: string;
  /** Model, conventions and engine: the caption and the file's metadata. */
  readonly notes: Readonly<Record<string, string>>;
  /** Printed in place of the notes, where those are too many for a reader. */
  readonly caption?: Readonly<Record<string, string>>;
  /** @param density - dots in a pixel, for any part that is a picture */
  draw(width: number, density: number): Drawing | Promise<Drawing>;
  /** The same, computed as finely as that size can show. */
  refine?(width: number, density: number, task: Task): Promise<FigureSource>;
  /** Its numbers, in pieces of CSV. */
  table?(): Iterable<string>;
}

export interface FigureOptions {
  readonly title: string;
  /** mm */
  readonly width: number;
  readonly dpi: number;
  readonly hasCaption: boolean;
}

export interface Figure {
  readonly file: Blob;
  /** Height over width. */
  readonly aspect: number;
  /** Under the keywords of PNG. */
  readonly metadata: Readonly<Record<string, string>>;
}

function captionOf(notes: FigureSource["notes"]): string {
  return Object.entries(notes)
    .map(
      ([label, text]) =>
        `${label.includes("_") ? label : label[0].toUpperCase() + label.slice(1)}: ${text.replace(/\.$/, "")}.`,
    )
    .join(" ");
}

export async function refineFigure(
  source: FigureSource,
  { width, dpi }: FigureOptions,
  task: Task,
): Promise<FigureSource> {
  return source.refine?.(width * PIXELS_PER_MM - 2 * MARGIN, dpi / 96, task) ?? source;
}

/** Title, drawing and caption on white, as an SVG file that refers to nothing outside itself. */
export async function composeFigure(
  source: FigureSource,
  { title, width: millimetres, dpi, hasCaption }: FigureOptions,
): Promise<Figure> {
  const width = millimetres * PIXELS_PER_MM;
  const content = svg("g", { transform: `translate(${MARGIN} 0)` });
  let top = MARGIN;
  const write = (text: string, { size, weight, fill }: (typeof TYPE)[keyof typeof TYPE]): void => {
    for (const line of wrapText(text, width - 2 * MARGIN, `${weight} ${size}px ${PRINT_FONT}`)) {
      content.append(svg("text", { y: top + size, "font-size": size, "font-weight": weight, fill }, line));
      top += 1.35 * size;
    }
  };
  write(title, TYPE.title);
  if (title) write(source.subtitle, TYPE.subtitle);
  const drawing = await source.draw(width - 2 * MARGIN, dpi / 96);
  content.append(svg("g", { transform: `translate(0 ${Math.round(top + 6)})` }, drawing.element));
  top += drawing.height + 15;
  const caption = captionOf(source.caption ?? source.notes);
  if (hasCaption) write(caption, TYPE.caption);

  const height = Math.ceil(top + MARGIN);
  const metadata = {
    Title: printable(title || source.title),
    Description: printable(`${source.subtitle}. ${caption}`),
    Software: "Plumbline",
  };
  const page = svg(
    "svg",
    {
      width: `${millimetres}mm`,
      height: `${(height / PIXELS_PER_MM).toFixed(3)}mm`,
      viewBox: `0 0 ${width.toFixed(3)} ${height}`,
      "font-family": PRINT_FONT,
      "font-size": TEXT_SIZE,
      "text-rendering": "geometricPrecision",
      fill: PRINT_INK,
    },
    svg("title", {}, metadata.Title),
    svg("desc", {}, metadata.Description),
    svg("metadata", {}, JSON.stringify({ software: metadata.Software, ...source.notes })),
    svg("rect", { width, height, fill: "#fff" }),
    content,
  );
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(page)}\n`;
  return { file: new Blob([text], { type: "image/svg+xml" }), aspect: height / width, metadata };
}
