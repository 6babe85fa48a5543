import { computed, type ReadonlySignal } from "@preact/signals-core";
import { extent, range } from "d3";
import type { CellValues } from "../../../data/layer.ts";
import { crossSection } from "../../../forward/bodies/shapes.ts";
import { Query } from "../../../project/evaluation/query.ts";
import { contains } from "../../../project/study/frame.ts";
import { valueAt } from "../../../project/study/section.ts";
import type { Range } from "../../colour/colour-scale.ts";
import { FLAG_NAMES } from "../maps/map-lines.ts";
import { FIELD_NAMES, type Sheet } from "../maps/scene.ts";
import { onePer, type Views } from "../maps/views.ts";
import { cutImport, stationsNear, usualSwath } from "./cuts.ts";
import { type FieldTrace, heightsOf, type Profile, type SectionData, type SectionPicture } from "./profiles.ts";
import { automaticHeights } from "./section-heights.ts";

/** Places in view at which surfaces and fields are sampled. */
const SAMPLES = 401;
/** The residual is drawn where that widens the field's axis by less than this factor; not under absolute gravity. */
const RESIDUAL_WIDENING = 2.5;

/** What the section shows along the present line. */
export class Section {
  /** How far to each side of the line stations are shown; m. */
  readonly swath: ReadonlySignal<number>;
  readonly picture: ReadonlySignal<SectionPicture>;
  readonly data: ReadonlySignal<SectionData | undefined>;

  constructor(views: Views) {
    const { editor, scene } = views;
    const { bench } = editor.app;
    const { track, stations } = scene;
    this.swath = computed(() => {
      const [places, line, region] = [stations.value, track.value, scene.plane.value?.region];
      return views.swath.value ?? (places && line && region && !places.isGrid ? usualSwath(places, line, region) : 0);
    });
    const near = computed(() =>
      track.value && stations.value && !stations.value.isGrid
        ? stationsNear(stations.value, track.value, this.swath.value)
        : [],
    );
    const atStations = (values: ArrayLike<number>, among = near.value): Profile =>
      among.map(({ index, distance }) => [distance, values[index]]);

    const backdrop = computed(() => editor.study.value?.backdrop);
    const image = new Query<string, ImageBitmap>(bench.activities, {
      label: "Reading the backdrop",
      input: () => backdrop.value?.image,
      run: async (id, task) => createImageBitmap(await bench.compute.run("imageBlob", id, task)),
    });
    const cuts = computed(() =>
      views.colouredImports.value.map(({ source, scale }) => ({
        cells: track.value ? cutImport(source, track.value, scene.plane.value?.turn) : [],
        scale,
      })),
    );
    this.picture = computed(() => {
      const bitmap = image.isCurrent.value ? image.answer.value?.output : undefined;
      return { backdrop: bitmap && backdrop.value && { ...backdrop.value, bitmap }, cuts: cuts.value };
    });
    const pictureHeights = computed(() => {
      const { top, bottom } = backdrop.value ?? {};
      const levels = cuts.value.flatMap(({ cells }) => cells.flatMap((cell) => [cell[2], cell[3]]));
      return [top, bottom, ...extent(levels)].filter((height) => height !== undefined);
    });

    const distances = computed((): Range => views.distances.value ?? [0, track.value?.length ?? 1]);
    const places = computed(() => {
      const [from, to] = distances.value;
      const { west = 0, east = 0, south = 0, north = 0 } = scene.plane.value?.region ?? {};
      // A metre more keeps the ends in, where they lie on the edge.
      const region = { west: west - 1, east: east + 1, south: south - 1, north: north + 1 };
      return range(SAMPLES).map((index) => {
        const distance = from + ((to - from) * index) / (SAMPLES - 1);
        const [x, y] = track.value?.at(distance) ?? [0, 0];
        // A great circle may leave the region between its ends.
        return { distance, x, y, isInside: !!track.value?.straight || contains(region, { x, y }) };
      });
    });
    const sample = ({ nodes, values }: Sheet): Profile => {
      const wraps = Math.abs(nodes.columns * nodes.stepX - (scene.plane.value?.turn ?? 0)) < nodes.stepX / 2;
      return places.value.map((place) => [
        place.distance,
        place.isInside ? valueAt(nodes, values, place, wraps) : Number.NaN,
      ]);
    };

    let widest: { key: string; range: Range } | undefined;
    const fields = computed(() => {
      const traces = FIELD_NAMES.flatMap((name): FieldTrace[] => {
        const field = scene.fields[name].value;
        if (!field) return [];
        const isSampled = name !== "observed" || stations.value?.isGrid;
        const points = name === "residual" ? [] : atStations(field.values);
        const inView = points.filter(([at]) => at >= distances.value[0] && at <= distances.value[1]);
        return [{ name, curve: isSampled || inView.length === 0 ? sample(field.sheet) : [], points: inView }];
      });
      const rangeOf = (some: readonly FieldTrace[], kept: readonly number[] = []): Range => {
        const [low = 0, high = 0] = extent([
          ...heightsOf(some.flatMap(({ curve, points }) => [curve, points])),
          ...kept,
        ]);
        return [low, high];
      };
      const compared = traces.filter(({ name }) => name !== "residual");
      const [narrow, wide] = [rangeOf(compared), rangeOf(traces)].map(([low, high]) => high - low);
      const shown = wide <= RESIDUAL_WIDENING * narrow ? traces : compared;
      // While sources are reshaped the axis only widens, so that a shrinking residual is seen to shrink.
      const key = JSON.stringify([
        editor.baseline.value,
        track.value,
        distances.value,
        this.swath.value,
        scene.unit.value,
      ]);
      const isKept = widest?.key === key && traces.some(({ name }) => name === "computed");
      widest = { key, range: rangeOf(shown, isKept ? widest?.range : []) };
      return { traces: shown, fieldRange: widest.range };
    });

    const geology = computed(() => {
      const [line, nodes, z] = [track.value, scene.plane.value?.cells, stations.value?.z ?? []];
      if (!line || !nodes) return undefined;
      const along = (values: CellValues): Profile => sample({ nodes, values });
      const flags = FLAG_NAMES.map((name) => {
        const flagged = new Set(scene.flagged.value[name]);
        return {
          name,
          points: atStations(
            z,
            near.value.filter(({ index }) => flagged.has(index)),
          ),
        };
      });
      return {
        length: line.length,
        isGreatCircle: !line.straight,
        ground: scene.ground.value && sample(scene.ground.value),
        stations: atStations(z),
        flags,
        layers: scene.layers.value.map((layer) => ({ layer, top: along(layer.top), bottom: along(layer.bottom) })),
        bodies: scene.bodies.value.map((body) => {
          const { start, end } = line.through(body.shape);
          return { body, outlines: crossSection(body.shape, start, end) };
        }),
      };
    });

    const fittedHeights = automaticHeights(views, geology, pictureHeights);

    this.data = computed(
      () =>
        geology.value && {
          ...geology.value,
          ...fields.value,
          unit: scene.unit.value,
          distances: distances.value,
          heights: views.heights.value ?? fittedHeights.value,
        },
    );
  }
}

export const sectionOf = onePer((views: Views) => new Section(views));
