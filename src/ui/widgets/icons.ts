import { create } from "d3";

/** Stroked paths on a 16 × 16 grid. */
const ICONS = {
  plumb: "M8 1v6M5 8.5 6.5 7h3L11 8.5 8 15z",
  undo: "M5.5 3 2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7",
  redo: "m10.5 3 3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3",
  theme: "M13.5 9.5A5.8 5.8 0 0 1 6.5 2.5a5.8 5.8 0 1 0 7 7z",
  close: "m4 4 8 8M12 4l-8 8",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  difference: "M8 3 13.5 13h-11z",
  home: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  chevron: "m4.5 6.5 3.5 3.5 3.5-3.5",
  region: "M2.5 5V3.5h2M7 3.5h2M11.5 3.5h2V5M13.5 7.3v1.4M13.5 11v1.5h-2M9 12.5H7M4.5 12.5h-2V11M2.5 8.7V7.3",
  line: "M4.5 11.5l7-7M2 12.5a1.5 1.5 0 1 0 3 0 1.5 1.5 0 0 0-3 0M11 3.5a1.5 1.5 0 1 0 3 0 1.5 1.5 0 0 0-3 0",
  brush: "M13.5 2.5 7 9M2.5 13.5c3 .5 5.5-.5 5.2-3A2.2 2.2 0 0 0 4 9.8c-.6 1-.3 2.5-1.5 3.7z",
  move: "M3.5 2.5 12.5 8l-4 1-2 4z",
  polygon: "M3 5.5 9 2.5l4.5 5-3 6-6.5-2z",
  copy: "M5.5 5.5h8v8h-8zM10.5 3v-.5h-8v8H3",
  up: "M8 13V3M4 7l4-4 4 4",
  down: "M8 3v10M4 9l4 4 4-4",
  enlarge: "M9.5 2.5h4v4M13.5 2.5 9.3 6.7M6.5 13.5h-4v-4M2.5 13.5l4.2-4.2",
  vertex: "M2 14l3.5-4M14 14l-5.5-4M5.5 7.5h3v3h-3zM12 2v4.5M9.75 4.25h4.5",
  trash: "M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9",
  settings:
    "M2.5 5h7M12.5 5h1M2.5 11h1M6.5 11h7M9.5 5a1.5 1.5 0 1 0 3 0 1.5 1.5 0 0 0-3 0M3.5 11a1.5 1.5 0 1 0 3 0 1.5 1.5 0 0 0-3 0",
} as const;

export type IconName = keyof typeof ICONS;

export function icon(name: IconName): Element {
  const svg = create("svg").attr("class", "icon").attr("viewBox", "0 0 16 16").attr("aria-hidden", true);
  svg.append("path").attr("d", ICONS[name]);
  return svg.node() as Element;
}
