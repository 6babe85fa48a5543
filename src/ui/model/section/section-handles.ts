/** The handles that a body has in a section, which may cut it at any angle. */
import type { Box, Dike, Ellipsoid, MapPolygon, SectionPolygon, Shape } from "../../../data/shapes.ts";
import { crossSection } from "../../../forward/bodies/shapes.ts";
import { RADIANS_PER_DEGREE } from "../../../geodesy/units.ts";
import { dot, type Grips, type GripTable, type Handle, heading, ringGrips, stepFrom, tidy } from "../maps/handles.ts";
import type { Track } from "./track.ts";

/** Below this cosine, the line runs so nearly along a face that a small drag would move it far. */
const GLANCING = 0.2;

/** @param distance - of the middle of the cut */
function topAndBottom(shape: Dike | MapPolygon, _track: Track, distance: number): Grips {
  const level = (side: "top" | "bottom"): Handle => ({
    label: side,
    at: [distance, shape[side]],
    move: ([, height]) => ({ ...shape, [side]: height }),
  });
  return { handles: [level("top"), level("bottom")] };
}

function boxCorners(box: Box, track: Track): Grips {
  const runsEast = Math.abs(track.direction[0]) >= Math.abs(track.direction[1]);
  const { toAxis, fromAxis } = track.against([0, 0], runsEast ? [1, 0] : [0, 1]);
  const sides = runsEast ? (["west", "east"] as const) : (["south", "north"] as const);
  const handles = (["top", "bottom"] as const).flatMap((level) =>
    sides.map(
      (side): Handle => ({
        label: `${level} ${side} corner`,
        at: [fromAxis(box[side]), box[level]],
        move: ([distance, height]) => ({ ...box, [side]: tidy(toAxis(distance)), [level]: height }),
      }),
    ),
  );
  return { handles };
}

function dikeCorners(dike: Dike, track: Track, middle: number): Grips {
  const { centre, top, bottom, width, strike, dip } = dike;
  const right = heading(strike + 90);
  const { rate, toAxis, fromAxis } = track.against(centre, right);
  if (Math.abs(rate) < GLANCING) return topAndBottom(dike, track, middle);
  const edge = (side: number): Handle => ({
    label: side < 0 ? "top left edge" : "top right edge",
    at: [fromAxis((side * width) / 2), top],
    move([distance, height]): Shape {
      const shift = toAxis(distance) - (side * width) / 2;
      const [x, y] = stepFrom(centre, right, shift / 2);
      return { ...dike, centre: [tidy(x), tidy(y)], width: tidy(width + side * shift), top: height };
    },
  });
  const foot: Handle = {
    label: "foot",
    at: [fromAxis((top - bottom) / Math.tan(dip * RADIANS_PER_DEGREE)), bottom],
    move: ([distance, height]) => ({
      ...dike,
      bottom: height,
      dip: tidy(Math.atan2(top - height, toAxis(distance)) / RADIANS_PER_DEGREE),
    }),
  };
  return { handles: [edge(-1), edge(1), foot] };
}

/** The tips of the axes, as seen at right angles to the section; not of an axis that points at the viewer. */
function ellipsoidTips(shape: Ellipsoid, track: Track): Grips {
  const { centre, semiAxes, azimuth, plunge } = shape;
  const middle = [track.distanceOf([centre[0], centre[1]]), centre[2]] as const;
  const [along, across] = [azimuth, azimuth + 90].map((angle) => dot(heading(angle), track.direction));
  const [sine, cosine] = heading(plunge);
  const directions = [
    [along * cosine, -sine],
    [across, 0],
    [along * sine, cosine],
  ] as const;
  const handles = directions.flatMap((direction, axis): Handle[] => {
    const seen = dot(direction, direction);
    const move: Handle["move"] = ([distance, height]) => {
      const length = Math.abs(dot([distance - middle[0], height - middle[1]], direction)) / seen;
      const [a, b, c] = semiAxes.with(axis, tidy(length));
      return { ...shape, semiAxes: [a, b, c] };
    };
    const label = `${["first", "second", "third"][axis]} axis`;
    return seen < 0.25 ? [] : [{ label, at: stepFrom(middle, direction, semiAxes[axis]), move }];
  });
  return { handles };
}

function polygonVertices(shape: SectionPolygon, track: Track): Grips {
  const { rate, toAxis, fromAxis } = track.against(shape.origin, heading(shape.azimuth));
  if (Math.abs(rate) < GLANCING) return { handles: [] };
  return ringGrips(
    shape,
    ([along, height]) => [fromAxis(along), height],
    ([distance, height]) => [tidy(toAxis(distance)), height],
  );
}

const IN_SECTION: GripTable<[track: Track, middle: number]> = {
  box: boxCorners,
  ellipsoid: ellipsoidTips,
  dike: dikeCorners,
  section_polygon: polygonVertices,
  map_polygon: topAndBottom,
};

/** None where the line misses the body. */
export function sectionGrips(shape: Shape, track: Track): Grips {
  const distances = crossSection(shape, track.start, track.end)[0]?.map(([distance]) => distance);
  if (!distances) return { handles: [] };
  return IN_SECTION[shape.kind](shape as never, track, (Math.min(...distances) + Math.max(...distances)) / 2);
}
