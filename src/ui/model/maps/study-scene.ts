import { computed, type ReadonlySignal } from "@preact/signals-core";
import { toAngles } from "../../../data/magnetism.ts";
import type { Prisms } from "../../../data/sources.ts";
import type { StudyFrame } from "../../../project/study/frame.ts";
import type { ImportSpec } from "../../../project/study/imports.ts";
import type { Observation, Solid } from "../../../project/study/results.ts";
import type { Editor } from "../editor.ts";
import { Track } from "../section/track.ts";
import { FLAG_NAMES, type FlagName } from "./map-lines.ts";
import type {
  FieldName,
  Plane,
  Point,
  SceneBody,
  SceneField,
  SceneImport,
  SceneLayer,
  SceneStations,
  Sheet,
} from "./scene.ts";

const QUANTITIES = {
  density: { quantity: "Density", unit: "kg/m³" },
  susceptibility: { quantity: "Susceptibility", unit: "SI" },
  remanence: { quantity: "Magnetisation", unit: "A/m" },
} as const;

function planeOf(frame: StudyFrame): Plane {
  const degrees: Plane["degrees"] = {
    to(point): Point {
      const { lon = Number.NaN, lat = Number.NaN } = frame.toDegrees(frame.fromMetres(...point)) ?? {};
      return [lon, lat];
    },
    from: ([lon, lat]) => frame.toMetres(frame.fromDegrees({ lon, lat }) ?? { x: Number.NaN, y: Number.NaN }),
  };
  const isGeographic = frame.geometry.frame === "geographic";
  return { region: frame.bounds, cells: frame.cells, isGeographic, degrees: frame.isOnGlobe ? degrees : undefined };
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

function importOf({ id, name, colour, property, scale }: ImportSpec, solid: Solid, isMagnetic: boolean): SceneImport {
  const [shown, numbers] = solid.kind === "voxels" ? [property, solid.values] : shownProperty(solid, isMagnetic);
  const values = scale === 1 ? numbers : numbers.map((value) => value * scale);
  const geometry = solid.kind === "voxels" ? { mesh: solid.mesh } : { bounds: solid.bounds };
  return { id, name, colour, values, ...QUANTITIES[shown], ...geometry };
}

/** The study and its results in the views' terms. Each signal changes only with what it is made of. */
export class StudyScene {
  readonly plane: ReadonlySignal<Plane | undefined>;
  readonly track: ReadonlySignal<Track | undefined>;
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
  readonly flagged: ReadonlySignal<Readonly<Record<FlagName, readonly number[]>>>;
  readonly flaggedPlaces = computed(() => {
    const { x = [], y = [] } = this.stations.value ?? {};
    return FLAG_NAMES.map((name) => ({ name, points: this.flagged.value[name].map((i): Point => [x[i], y[i]]) }));
  });

  constructor({ study, frame, evaluation, isMagnetic }: Editor) {
    const [section, bodies, imports] = [
      computed(() => study.value?.section),
      computed(() => study.value?.bodies ?? []),
      computed(() => study.value?.imports ?? []),
    ];
    this.plane = computed(() => frame.value && planeOf(frame.value));
    this.track = computed(() => {
      const [line, plane] = [section.value, frame.value];
      return line && plane && new Track({ start: plane.toMetres(line.start), end: plane.toMetres(line.end) });
    });
    this.ground = computed(() => {
      const [values, nodes] = [evaluation.ground.value?.topography, frame.value?.cells];
      return nodes && values?.some(Boolean) ? { nodes, values } : undefined;
    });
    this.layers = computed(() =>
      evaluation.layers.value.flatMap(({ spec: { id, name, colour, visible, signed }, top, bottom }) =>
        visible ? { id, name, colour, top, bottom, isSigned: signed } : [],
      ),
    );
    this.bodies = computed(() => bodies.value.filter(({ visible }) => visible));
    this.imports = computed(() =>
      imports.value.flatMap((spec) => {
        const solid = evaluation.solids.value[spec.data];
        return spec.visible && solid ? importOf(spec, solid, isMagnetic.value) : [];
      }),
    );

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
    this.flagged = computed(() => ({
      buried: comparison.value?.buried ?? [],
      singular: comparison.value?.singular ?? [],
    }));
  }
}
