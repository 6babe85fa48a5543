import { computed, effect, type ReadonlySignal, type Signal, signal, untracked } from "@preact/signals-core";
import { nice } from "d3";
import { isEarth } from "../../../geodesy/ellipsoid.ts";
import { COLOUR_MAPS, type ColourMapName } from "../../colour/colour-maps.ts";
import { type ColourScale, createColourScale, fitRange, type Range } from "../../colour/colour-scale.ts";
import { type Coastlines, coastlines } from "../../map/coastlines.ts";
import type { Editor } from "../editor.ts";
import { BodyEditing } from "./body-editing.ts";
import { Colouring, type Fit, fitColours, type Spread, spreadOf } from "./colouring.ts";
import type { MapCamera } from "./map-lens.ts";
import { FIELD_NAMES, type FieldName, type SceneImport } from "./scene.ts";
import { StudyScene } from "./study-scene.ts";

/** A setting that goes back to automatic when what it was chosen for changes. */
export function chosenFor<Value>(subject: () => unknown): Signal<Value | undefined> {
  const [setting, key] = [signal<Value>(), computed(subject)];
  effect(() => {
    void key.value;
    setting.value = undefined;
  });
  return setting;
}

/** Nothing is clipped, as most cells of a model may be empty. A contrast of zero gets the neutral colour. */
export function fitModel({ min, max }: Spread): Fit {
  const isSigned = (min <= 0 && max >= 0) || min === max;
  const [, reach] = nice(0, Math.max(-min, max) || 1, 8);
  return { isSigned, range: isSigned ? [-reach, reach] : nice(min, max, 12) };
}

/** A computed field whose range is this many times the observed one would be all but two colours on a shared scale. */
const FAR_WIDER = 2.5;

/** How the study is looked at. None of it is saved, or a step to undo. */
export class Views {
  readonly editor: Editor;
  readonly scene: StudyScene;
  readonly editing: BodyEditing;
  /** The section's axes hold still while this is true. */
  readonly isDragging = signal(false);
  readonly colourMap = signal<ColourMapName>();
  readonly showsStations = signal(true);
  readonly coasts: ReadonlySignal<Coastlines>;

  /** These are absent while they are automatic. Lengths are in metres. */
  readonly camera: Signal<MapCamera | undefined>;
  readonly enlarged: Signal<FieldName | undefined>;
  readonly distances: Signal<Range | undefined>;
  readonly heights: Signal<Range | undefined>;
  readonly swath: Signal<number | undefined>;
  readonly exaggeration: Signal<number | undefined>;
  readonly askedSharing: Signal<boolean | undefined>;

  /** The fields that the maps show. */
  readonly shownFields: ReadonlySignal<readonly FieldName[]>;
  readonly spreads: Readonly<Record<FieldName, ReadonlySignal<Spread | undefined>>>;
  /** Observed and computed share a scale, so that a good fit looks like one; on globes, unless they are far apart. */
  readonly sharesColours: ReadonlySignal<boolean>;
  readonly colours: Readonly<Record<FieldName, Colouring>>;
  readonly curvatureColours: Colouring;
  /** The import whose colour bar shows. Others of its unit share its colours. */
  readonly leadImport: ReadonlySignal<SceneImport | undefined>;
  readonly importColours: Colouring;
  readonly colouredImports: ReadonlySignal<readonly { source: SceneImport; scale: ColourScale }[]>;

  constructor(editor: Editor) {
    const scene = new StudyScene(editor);
    this.editor = editor;
    this.scene = scene;
    this.editing = new BodyEditing(editor, scene);
    const region = (): string => JSON.stringify(scene.plane.value?.region);
    this.camera = chosenFor(region);
    this.heights = chosenFor(region);
    this.swath = chosenFor(region);
    this.exaggeration = chosenFor(region);
    this.askedSharing = chosenFor(region);
    this.distances = chosenFor(() => scene.track.value?.length);
    this.enlarged = chosenFor(() => scene.isCompared.value);
    this.shownFields = computed(() => {
      if (!scene.isCompared.value) return ["computed"];
      return this.enlarged.value ? [this.enlarged.value] : FIELD_NAMES;
    });
    this.coasts = computed(() => {
      const model = editor.study.value?.observed.kind === "model" ? editor.app.bench.model.value : undefined;
      return model && !isEarth(model) ? [] : coastlines.value;
    });

    const spread = (name: FieldName): ReadonlySignal<Spread | undefined> =>
      computed(() => scene.fields[name].value && spreadOf(scene.fields[name].value.values));
    this.spreads = { observed: spread("observed"), computed: spread("computed"), residual: spread("residual") };
    const shared = { unit: () => scene.unit.value, subject: () => scene.observation.value };
    let resting: Spread | undefined;
    const field = new Colouring({
      ...shared,
      spread: () => this.spreads[scene.isCompared.value ? "observed" : "computed"].value,
      fit: fitColours,
      fitKey: () => {
        if (!this.isDragging.value && !scene.isCompared.value) resting = this.spreads.computed.value;
        return resting;
      },
      map: () => this.colourMap.value,
    });
    const residual = new Colouring({
      ...shared,
      spread: () => this.spreads.residual.value,
      fit: (values) => ({ range: fitRange(values, true), isSigned: true }),
      fitKey: () => editor.baseline.value,
    });
    const isFarWider = computed(() => {
      void editor.baseline.value;
      const [observed, solved] = untracked(() => [this.spreads.observed.value, this.spreads.computed.value]).map(
        (one) => (one ? fitRange(one, false).reduce((low, high) => high - low) : Number.NaN),
      );
      return editor.needsGlobe.value && solved > FAR_WIDER * observed;
    });
    this.sharesColours = computed(() => !scene.isCompared.value || (this.askedSharing.value ?? !isFarWider.value));
    const own = new Colouring({
      ...field.source,
      spread: () => this.spreads.computed.value,
      fitKey: () => editor.baseline.value,
      shared: () => (this.sharesColours.value ? field : undefined),
    });
    this.colours = { observed: field, computed: own, residual };
    const curvature = computed(() => scene.curvature.value && spreadOf(scene.curvature.value.values));
    this.curvatureColours = new Colouring({
      ...shared,
      spread: () => curvature.value,
      fit: (values) => ({ range: fitRange(values, true), isSigned: true }),
      fitKey: () => curvature.value,
    });

    const imports = scene.imports;
    this.leadImport = computed(
      () => imports.value.find(({ id }) => id === editor.source.value?.id) ?? imports.value.at(0),
    );
    const importSpread = computed(() => this.leadImport.value && spreadOf(this.leadImport.value.values));
    this.importColours = new Colouring({
      spread: () => importSpread.value,
      unit: () => this.leadImport.value?.unit ?? "",
      fit: fitModel,
      fitKey: () => importSpread.value,
      subject: () => {
        const spec = editor.study.value?.imports.find(({ id }) => id === this.leadImport.value?.id);
        return `${spec?.data} ${spec?.scale} ${this.leadImport.value?.unit}`;
      },
    });
    this.colouredImports = computed(() =>
      imports.value.flatMap((source) => {
        const isLike = source.unit === this.leadImport.value?.unit;
        const own = isLike ? undefined : spreadOf(source.values);
        const scale = own ? createColourScale(COLOUR_MAPS.roma, fitModel(own).range) : this.importColours.scale.value;
        return scale ? { source, scale } : [];
      }),
    );
  }
}

/** Makes one of something for each owner, when it is first asked for. */
export function onePer<Owner extends object, Value>(create: (owner: Owner) => Value): (owner: Owner) => Value {
  const made = new WeakMap<Owner, Value>();
  return (owner) => {
    if (!made.has(owner)) made.set(owner, create(owner));
    return made.get(owner) as Value;
  };
}

/** The stage, its panels and its figures share them. */
export const viewsOf = onePer((editor: Editor) => new Views(editor));
