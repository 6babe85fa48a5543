/** What a method supplies in the worker. */
import type { Engine } from "../../../engine/engine.ts";
import type { InversionState, Plan, Solver } from "../../../inversion/solver.ts";
import type { Task } from "../../../numerics/task.ts";
import type { ExportOffer } from "../../invert/results.ts";
import type { StudyFrame } from "../../study/frame.ts";
import type { ExportedFile, StationPoints } from "../../study/results.ts";
import type { Session } from "../session.ts";
import type { Mapper } from "../study/mapper.ts";
import type { Table } from "../study/tables.ts";

/** What a run fits. `studyData` makes it of the study; for other data, `scatteredMapper` gives the mapper. */
export interface FittedData {
  /** The maps show its region. */
  readonly frame: StudyFrame;
  /** In the frame's plane, m. */
  readonly stations: StationPoints;
  /** Whether they are the nodes of a grid, and so need no marks on a map. */
  readonly isGrid: boolean;
  /** Without gaps. A vector's components follow each other, each at all stations. */
  readonly values: Float64Array;
  readonly errors?: Float64Array;
  /** The names of a vector's components, such as g_e. */
  readonly components?: readonly string[];
  /** What the values are, for a title. */
  readonly label: string;
  readonly unit: string;
  /** Takes one component. */
  readonly mapper: Mapper;
  readonly conventions: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}

export interface MethodExport<State> extends ExportOffer {
  write(state: State, task: Task): Promise<ExportedFile[]>;
}

/** An inversion that is checked and planned, with nothing large allocated yet. `Layout`, `Picture` and `Result` are plain data. */
export interface Prepared<
  State extends InversionState = InversionState,
  Layout = unknown,
  Picture = unknown,
  Result = unknown,
> {
  readonly plan: Plan;
  readonly data: FittedData;
  /** What the page needs to know that no step changes, such as the mesh, or the values of automatic settings. */
  readonly layout: Layout;
  /** May be called again, and the new solver be given a state of the last. */
  createSolver(engine: Engine, task: Task): Promise<Solver<State>>;
  /** The model as the page draws it. It is asked for a few times a second. */
  picture(state: State): Picture;
  /** In the order and unit of `data.values`, where `state.computed` is not. */
  computed?(state: State): Float64Array;
  /** For the method's `add`. Data that it names are held with `holdData`. */
  result(state: State, task: Task): Promise<Result>;
  /** By the stem of the files' names. Residuals and convergence are offered for every method. */
  readonly exports: Readonly<Record<string, MethodExport<State>>>;
  /** What `plumbline run` writes, if not the observed, computed and residual values. */
  table?(state: State): Table;
}

/** Runs with every change of a setting. An `InputError` is shown in the plan's place. */
export type Prepare<Request = never> = (session: Session, request: Request, task: Task) => Promise<Prepared>;
