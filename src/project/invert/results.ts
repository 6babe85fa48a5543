/** What the worker tells the page of an inversion. */
import type { GridNodes } from "../../data/grid.ts";
import { describeVerdict, type Measure, type Plan, type Step, type Verdict } from "../../inversion/solver.ts";
import type { Timing } from "../compute/session.ts";
import type { StudyGeometry } from "../study/frame.ts";
import type { StationPoints } from "../study/results.ts";

/** One component of a field. */
export interface MappedValues {
  /** At the stations. */
  readonly values: Float64Array;
  /** On the nodes of the data's map; NaN in gaps. */
  readonly map: Float64Array;
}

/** The data that are fitted. */
export interface FittedView {
  readonly geometry: StudyGeometry;
  /** Of the body, m. */
  readonly radius: number;
  readonly stations: StationPoints;
  readonly isGrid: boolean;
  /** Of the maps, as positions. */
  readonly nodes: GridNodes;
  readonly label: string;
  readonly unit: string;
  /** The names of a vector's components. */
  readonly components?: readonly string[];
  /** One a component. */
  readonly observed: readonly MappedValues[];
  readonly conventions: Readonly<Record<string, string>>;
}

export interface ExportOffer {
  readonly label: string;
  /** A sentence on what the files hold. */
  readonly note: string;
}

/** What is known before a run. Its plan holds the data's warnings too. */
export interface Overview<Layout = unknown> {
  readonly plan: Plan;
  readonly data: FittedView;
  readonly layout: Layout;
  /** The method's own files, by the stem of their names. */
  readonly exports: Readonly<Record<string, ExportOffer>>;
}

/** A run as it stands after a step. */
export interface Progress<Picture = unknown> {
  /** Names this state to the worker. */
  readonly serial: number;
  readonly measure: Measure;
  readonly history: readonly Step[];
  readonly verdict?: Verdict;
  /** One a component. */
  readonly computed: readonly MappedValues[];
  readonly residual: readonly MappedValues[];
  /** Of the residual, in the data's unit. */
  readonly rms: number;
  /** The RMS of residual over error, where errors are known. */
  readonly chi?: number;
  readonly picture: Picture;
  /** Of the whole run so far. */
  readonly timing: Timing;
}

/** For a file's header. */
export function describeOutcome(verdict: Verdict | undefined): string {
  return verdict ? describeVerdict(verdict) : "Not converged. The run had not reached its end.";
}
