import { clipped, svg } from "../../figure/svg.ts";
import { count } from "../../format.ts";
import { PAPER_INK } from "../maps/ink.ts";
import { MapLens } from "../maps/map-lens.ts";
import {
  AXIS_ROOM,
  bodyOutlines,
  FLAGS,
  flagSigns,
  haloed,
  mapAxes,
  mapCoasts,
  mapScaleBar,
  sectionLine,
} from "../maps/map-lines.ts";
import { paintMap } from "../maps/map-picture.ts";
import { FIELD_LABELS, type FieldName } from "../maps/scene.ts";
import { fieldPicture } from "../maps/study-maps.ts";
import type { Views } from "../maps/views.ts";
import { type Key, keyRow, legend, type Painter, picture, placed, stacked } from "./paper.ts";

/** Pixels between two maps, and above each for its title. */
const GAP = 10;
const TITLE = 16;
/** A map's greatest height over the figure's width. */
const TALLEST = 0.7;

/** Maps side by side, with their colour keys. Observed and computed share one. */
export function mapsPainter(views: Views, names: readonly FieldName[]): Painter | undefined {
  const { scene } = views;
  const [plane, track, bodies, flags] = [
    scene.plane.value,
    scene.track.value,
    scene.bodies.value,
    scene.flaggedPlaces.value,
  ];
  const [camera, coasts, unit] = [views.camera.value, views.coasts.value, scene.unit.value];
  const maps = names.flatMap((name) => {
    const [shown, scale, spread] = [
      fieldPicture(views, name),
      views.colours[name].scale.value,
      views.spreads[name].value,
    ];
    return shown && scale && spread ? { name, scale, spread, shown } : [];
  });
  if (!plane || !track || maps.length === 0) return undefined;
  const keys = [...new Set(maps.map(({ scale }) => scale))].map((scale): Key => {
    const sharing = maps.filter((map) => map.scale === scale);
    const limits = sharing.flatMap(({ spread }) => [spread.min, spread.max]);
    const label = `${sharing.map(({ name }, index) => (index ? name : FIELD_LABELS[name])).join(" and ")}, ${unit}`;
    return { scale, label, spread: { min: Math.min(...limits), max: Math.max(...limits) }, share: sharing.length };
  });
  const signs = flags.flatMap(({ name, points }) =>
    points.length > 0
      ? { sign: haloed(`M0 0${FLAGS[name].sign}`, 0.9), label: count(points.length, `${name} station`) }
      : [],
  );

  return (width, density) => {
    const column = width / maps.length;
    const lens = new MapLens(plane.region, { width: column - AXIS_ROOM - GAP, height: TALLEST * width }, camera);
    const frame = { left: 0, top: 0, right: lens.size.width, bottom: lens.size.height };
    const drawn = maps.map(({ name, scale, shown }, index) =>
      placed(
        (index + 0.5) * column + (AXIS_ROOM - GAP - lens.size.width) / 2,
        TITLE,
        svg("text", { y: -5, "font-weight": "bold" }, FIELD_LABELS[name]),
        picture(lens.size, density, (context) => paintMap(context, lens, { ...shown, scale })),
        clipped(
          frame,
          mapCoasts(plane, lens, coasts),
          ...flags.map((flag) => flagSigns(lens, flag.name, flag.points)),
          sectionLine(lens, track),
          ...bodyOutlines(lens, bodies),
          index === 0 && mapScaleBar(lens),
        ),
        mapAxes(plane, lens, PAPER_INK),
      ),
    );
    const row = { element: svg("g", {}, ...drawn), height: TITLE + lens.size.height + AXIS_ROOM };
    return stacked([row, keyRow(keys, width, AXIS_ROOM - GAP), legend(signs, width, AXIS_ROOM)], 6);
  };
}
