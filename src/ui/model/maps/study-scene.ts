import { computed, type ReadonlySignal } from "@preact/signals-core";
import { toAngles } from "../../../data/magnetism.ts";
import type { Prisms } from "../../../data/sources.ts";
import type { StudyFrame } from "../../../project/study/frame.ts";
import type { ImportSpec } from "../../../project/study/imports.ts";
import type { Observation, Solid } from "../../../project/study/results.ts";
import { editedValues } from "../../../project/study/voxel-edits.ts";
import type { Editor } from "../editor.ts";
import { Course } from "../section/course.ts";
import { blockOutline } from "./block-outline.ts";
import { FLAG_NAMES, type FlagName } from "./map-lines.ts";
import type {
  FieldName,
  Line,
  Plane,
  Point,
  SceneBody,
  SceneField,
  SceneImport,
  SceneLayer,
  SceneOutline,
  SceneStations,
  Sheet,
} from "./scene.ts";

const QUANTITIES = {
  density: { quantity: "Density", unit: "kg/m³" },
  susceptibility: { quantity: "Susceptibility", unit: "SI" },
  remanence: { quantity: "Magnetisation", unit: "A/m" },
} as const;

export function planeOf(frame: StudyFrame): Plane {
  const degrees: Plane["degrees"] = {
    to(point): Point {
      const { lon = Number.NaN, lat = Number.NaN } = frame.toDegrees(frame.fromMetres(...point)) ?? {};
      return [lon, lat];
    },
    from: ([lon, lat]) => frame.toMetres(frame.fromDegrees({ lon, lat }) ?? { x: Number.NaN, y: Number.NaN }),
  };
  const isGeographic = frame.geometry.frame === "geographic";
  const turn = isGeographic ? (360 * frame.cells.stepX) / frame.nodes.stepX : undefined;
  return {
    region: frame.bounds,
    cells: frame.cells,
    isGeographic,
    turn,
    degrees: frame.isOnGlobe ? degrees : undefined,
  };
}

/** The property of a table of prisms that the study's field depends on, or else any that it has. */
function shownProperty(prisms: Prisms, isMagnetic: boolean): [keyof typeof QUANTITIES, Float64Array] {
  const { density, susceptibility, remanence, bounds } = prisms;
  const none = new Float64Array(bounds.length / 6);
  if (density && !isMagnetic) return ["density", density];
  if (susceptibility) return ["susceptibility", susceptibility];
  if (!remanence) return ["density", density ?? none];
  const strength = (_: number, at: number): number =>
    toAngles([remanence[3 * at], remanence[3 * at + 1], remanence[3 * at + 2]]).intensity;
  return ["remanence", none.map(strength)];
}

function importOf(spec: ImportSpec, solid: Solid, isMagnetic: boolean): SceneImport {
  const { id, name, colour, property } = spec;
  const [shown, numbers] = solid.kind === "voxels" ? [property, solid.values] : shownProperty(solid, isMagnetic);
  const values = editedValues(spec, numbers);
  const geometry = solid.kind === "voxels" ? { mesh: solid.mesh } : { bounds: solid.bounds };
  return { id, name, colour, values, ...QUANTITIES[shown], ...geometry };
}

/** What is drawn over every map. */
export interface MapMarks {
  readonly track?: Course;
  readonly bodies: readonly SceneBody[];
  readonly outlines: readonly SceneOutline[];
  readonly flags: readonly { readonly name: FlagName; readonly points: readonly Point[] }[];
}

/** The study and its results in the views' terms. Each signal changes only with what it is made of. */
export class StudyScene {
  readonly plane: ReadonlySignal<Plane | undefined>;
  readonly track: ReadonlySignal<Course | undefined>;
  /** Absent where the study has no topography. */
  readonly ground: ReadonlySignal<Sheet | undefined>;
  /** These three leave out what is not ticked. */
  readonly layers: ReadonlySignal<readonly SceneLayer[]>;
  readonly bodies: ReadonlySignal<readonly SceneBody[]>;
  readonly imports: ReadonlySignal<readonly SceneImport[]>;
  /** The latest, which stays while the next is made. */
  readonly observation: ReadonlySignal<Observation | undefined>;
  readonly stations: ReadonlySignal<SceneStations | undefined>;
  /** Without observed values there is only a computed field. */
  readonly isCompared = computed(() => this.observation.value?.hasValues ?? true);
  readonly unit = computed(() => this.observation.value?.unit ?? "");
  readonly fields: Readonly<Record<FieldName, ReadonlySignal<SceneField | undefined>>>;
  /** Spherical minus flat, while the study shows that. */
  readonly curvature: ReadonlySignal<SceneField | undefined>;
  readonly flagged: ReadonlySignal<Readonly<Record<FlagName, readonly number[]>>>;
  readonly flaggedPlaces = computed(() => {
    const { x = [], y = [] } = this.stations.value ?? {};
    return FLAG_NAMES.map((name) => ({ name, points: this.flagged.value[name].map((i): Point => [x[i], y[i]]) }));
  });

  readonly marks: ReadonlySignal<MapMarks>;

  constructor({ study, data, frame, evaluation, isMagnetic }: Editor) {
    const [section, bodies, imports] = [
      computed(() => study.value?.section),
      computed(() => study.value?.bodies ?? []),
      computed(() => study.value?.imports ?? []),
    ];
    this.plane = computed(() => frame.value && planeOf(frame.value));
    this.track = computed(() => {
      const [line, plane] = [section.value, frame.value];
      return line && plane && new Course(plane, line);
    });
    this.ground = computed(() => {
      const [values, nodes] = [evaluation.ground.value?.topography, frame.value?.cells];
      return nodes && values?.some(Boolean) ? { nodes, values } : undefined;
    });
    this.layers = computed(() =>
      evaluation.layers.value.flatMap(({ spec, top, bottom }, index, all) => {
        const { id, name, colour, visible, signed } = spec;
        const isOnBottom = spec.top.base === "above" && spec.top.level === 0 && !spec.top.painted;
        const isAttached = isOnBottom && !!all[index - 1]?.spec.visible && all[index - 1].spec.stacked;
        return visible ? { id, name, colour, top, bottom, isSigned: signed, isAttached } : [];
      }),
    );
    this.bodies = computed(() => bodies.value.filter(({ visible }) => visible));
    this.imports = computed(() =>
      imports.value.flatMap((spec) => {
        const solid = evaluation.solids.value[spec.data];
        return spec.visible && solid ? importOf(spec, solid, isMagnetic.value) : [];
      }),
    );
    const edges = computed(() => {
      const turn = this.plane.value?.turn;
      const traced = Object.entries(evaluation.solids.value).flatMap(([id, solid]): [string, Line[]][] => {
        const isTesseroids = data.peek().some((entry) => entry.id === id && entry.kind === "tesseroids");
        return isTesseroids && turn && solid.kind === "prisms" ? [[id, blockOutline(solid.bounds, turn)]] : [];
      });
      return new Map(traced);
    });
    const outlines = computed(() =>
      imports.value.flatMap(({ id, name, colour, visible, data: entry }) => {
        const lines = visible && edges.value.get(entry);
        return lines ? { id, name, colour, edges: lines } : [];
      }),
    );
    this.marks = computed(() => ({
      track: this.track.value,
      bodies: this.bodies.value,
      outlines: outlines.value,
      flags: this.flaggedPlaces.value,
    }));

    this.observation = computed(() => evaluation.observation.value ?? evaluation.comparison.value?.observation);
    this.stations = computed(() => {
      const observation = this.observation.value;
      return observation && { ...observation.stations, isGrid: observation.isGrid };
    });
    const comparison = computed(() => {
      const latest = evaluation.comparison.value;
      return latest?.observation === this.observation.value ? latest : undefined;
    });
    const nodes = computed(
      () => this.observation.value && frame.value?.nodesInMetres(this.observation.value.map.nodes),
    );
    const fieldOf = (values?: Float64Array, raster?: Float64Array): SceneField | undefined =>
      values && raster && nodes.value && { values, sheet: { nodes: nodes.value, values: raster } };
    const solved = (name: "computed" | "residual"): SceneField | undefined =>
      fieldOf(comparison.value?.[name], comparison.value?.maps[name]);
    this.fields = {
      observed: computed(() =>
        this.isCompared.value ? fieldOf(this.observation.value?.values, this.observation.value?.map.values) : undefined,
      ),
      computed: computed(() => solved("computed")),
      residual: computed(() => (this.isCompared.value ? solved("residual") : undefined)),
    };
    this.curvature = computed(() => {
      const [shown, plane] = [evaluation.curvature.value, frame.value];
      return (
        shown && plane && { values: shown.values, sheet: { ...shown.map, nodes: plane.nodesInMetres(shown.map.nodes) } }
      );
    });
    this.flagged = computed(() => ({
      buried: comparison.value?.buried ?? [],
      singular: comparison.value?.singular ?? [],
    }));
  }
}
