import type { ColourScale } from "../../colour/colour-scale.ts";
import type { Drawing } from "../../figure/figure.ts";
import { clipped, svg } from "../../figure/svg.ts";
import { count } from "../../format.ts";
import type { Coastlines } from "../../map/coastlines.ts";
import type { Spread } from "../maps/colouring.ts";
import { PAPER_INK } from "../maps/ink.ts";
import { type MapCamera, MapLens } from "../maps/map-lens.ts";
import { AXIS_ROOM, FLAGS, haloed, mapAxes, mapCoasts, mapMarks, mapScaleBar } from "../maps/map-lines.ts";
import { type MapPicture, paintMap } from "../maps/map-picture.ts";
import { FIELD_LABELS, type FieldName, type Plane } from "../maps/scene.ts";
import { CURVATURE_LABEL, fieldPicture } from "../maps/study-maps.ts";
import type { MapMarks } from "../maps/study-scene.ts";
import type { Views } from "../maps/views.ts";
import { globesPainter } from "./globes-painter.ts";
import { type Key, keyRow, legend, type Painter, picture, placed, stacked } from "./paper.ts";

/** Pixels between two maps, and above each for its title. */
const GAP = 10;
const TITLE = 16;
/** A map's greatest height over the figure's width. */
const TALLEST = 0.7;

interface PrintedMap {
  readonly label: string;
  readonly scale: ColourScale;
  readonly shown: Omit<MapPicture, "scale">;
}

/** Lays maps out, without their keys. */
export type MapsPainter = (maps: readonly PrintedMap[], width: number, density: number) => Drawing;

interface PrintedPlace {
  readonly plane: Plane;
  readonly camera?: MapCamera;
  readonly coasts: Coastlines;
  readonly marks?: MapMarks;
}

export function flatPainter({ plane, camera, coasts, marks }: PrintedPlace): MapsPainter {
  return (maps, width, density) => {
    const column = width / maps.length;
    const lens = new MapLens(plane.region, { width: column - AXIS_ROOM - GAP, height: TALLEST * width }, camera);
    const frame = { left: 0, top: 0, right: lens.size.width, bottom: lens.size.height };
    const drawn = maps.map(({ label, scale, shown }, index) =>
      placed(
        (index + 0.5) * column + (AXIS_ROOM - GAP - lens.size.width) / 2,
        TITLE,
        svg("text", { y: -5, "font-weight": "bold" }, label),
        picture(lens.size, density, (context) => paintMap(context, lens, { ...shown, scale })),
        clipped(
          frame,
          mapCoasts(plane, lens, coasts),
          marks && mapMarks(lens, marks),
          index === 0 && mapScaleBar(lens),
        ),
        mapAxes(plane, lens, PAPER_INK),
      ),
    );
    return { element: svg("g", {}, ...drawn), height: TITLE + lens.size.height + AXIS_ROOM };
  };
}

/** One for each colour scale, named after the maps that share it. */
export function mapKeys(maps: readonly (PrintedMap & { name: string; spread: Spread })[], unit: string): Key[] {
  return [...new Set(maps.map(({ scale }) => scale))].map((scale): Key => {
    const sharing = maps.filter((map) => map.scale === scale);
    const limits = sharing.flatMap(({ spread }) => [spread.min, spread.max]);
    const label = `${sharing.map((map, index) => (index ? map.name : map.label)).join(" and ")}, ${unit}`;
    return { scale, label, spread: { min: Math.min(...limits), max: Math.max(...limits) }, share: sharing.length };
  });
}

/** Maps or globes with their colour keys. Observed and computed share one. */
export function mapsPainter(views: Views, names: readonly (FieldName | "curvature")[]): Painter | undefined {
  const { scene, curvatureColours } = views;
  const [plane, marks, camera, coasts] = [scene.plane.value, scene.marks.value, views.camera.value, views.coasts.value];
  const layOut = views.editor.needsGlobe.value
    ? globesPainter(views)
    : plane && flatPainter({ plane, camera, coasts, marks });
  const maps = names.flatMap((name) => {
    const [label, shown, { scale }, spread] =
      name === "curvature"
        ? [CURVATURE_LABEL, scene.curvature.value, curvatureColours, curvatureColours.source.spread()]
        : [FIELD_LABELS[name], fieldPicture(views, name), views.colours[name], views.spreads[name].value];
    return shown && scale.value && spread ? { name, label, scale: scale.value, spread, shown } : [];
  });
  if (!layOut || maps.length === 0) return undefined;
  const keys = mapKeys(maps, scene.unit.value);
  const signs = scene.flaggedPlaces.value.flatMap(({ name, points }) =>
    points.length > 0
      ? { sign: haloed(`M0 0${FLAGS[name].sign}`, 0.9), label: count(points.length, `${name} station`) }
      : [],
  );
  const left = views.editor.needsGlobe.value ? 0 : AXIS_ROOM - GAP;
  return (width, density) =>
    stacked([layOut(maps, width, density), keyRow(keys, width, left), legend(signs, width, AXIS_ROOM)], 6);
}
