import { batch, computed, effect, type ReadonlySignal, signal } from "@preact/signals-core";
import type { Vector } from "../../../data/magnetism.ts";
import type { Shape } from "../../../data/shapes.ts";
import { checkShape, moveShape } from "../../../forward/bodies/shapes.ts";
import { InputError } from "../../../numerics/errors.ts";
import { usualShape } from "../../../project/study/bodies.ts";
import { changeSource } from "../../../project/study/edits.ts";
import type { Editor } from "../editor.ts";
import { sectionGrips } from "../section/section-handles.ts";
import { type Grips, type Handle, mapGrips, tidy } from "./handles.ts";
import type { Point } from "./scene.ts";
import type { StudyScene } from "./study-scene.ts";

/** The views in which bodies are edited. */
export type Board = "map" | "section";
const BOARDS: readonly Board[] = ["map", "section"];
const NO_GRIPS: Grips = { handles: [] };

export interface ChosenHandle {
  readonly board: Board;
  readonly index: number;
  readonly handle: Handle;
}

/** The selected body's handles, the polygon that is being drawn, and the edits that they make. */
export class BodyEditing {
  readonly #editor: Editor;
  readonly #scene: StudyScene;
  /** A handle that is no vertex. The editor keeps a chosen vertex, as the body's panel shows it too. */
  readonly #other = signal<{ readonly id?: number; readonly board: Board; readonly index: number }>();
  readonly grips: Readonly<Record<Board, ReadonlySignal<Grips>>>;
  readonly chosen: ReadonlySignal<ChosenHandle | undefined>;
  readonly draft = signal<{ readonly board: Board; readonly points: readonly Point[] }>();

  constructor(editor: Editor, scene: StudyScene) {
    this.#editor = editor;
    this.#scene = scene;
    const shape = computed(() => (editor.body.value?.visible ? editor.body.value.shape : undefined));
    this.grips = {
      map: computed(() => (shape.value ? mapGrips(shape.value) : NO_GRIPS)),
      section: computed(() =>
        shape.value && scene.track.value ? sectionGrips(shape.value, scene.track.value.through(shape.value)) : NO_GRIPS,
      ),
    };
    this.chosen = computed(() => {
      const [vertex, other] = [editor.vertex.value, this.#other.value];
      const board = vertex === undefined ? other?.board : BOARDS.find((name) => this.grips[name].value.ring);
      const index = vertex ?? (other?.id === editor.body.value?.id ? other?.index : undefined);
      const handle = board && index !== undefined ? this.grips[board].value.handles[index] : undefined;
      return board && index !== undefined && handle ? { board, index, handle } : undefined;
    });
    effect(() => {
      void [editor.tool.value, scene.track.value];
      this.draft.value = undefined;
    });
  }

  /** Without an index, none. */
  choose(board: Board, index?: number): void {
    const isVertex = this.grips[board].peek().ring !== undefined;
    batch(() => {
      this.#editor.vertex.value = isVertex ? index : undefined;
      this.#other.value =
        isVertex || index === undefined ? undefined : { id: this.#editor.body.peek()?.id, board, index };
    });
  }

  /** Gives the selected body the shape that `make` returns. A refusal is reported. */
  reshape(make: () => Shape, gesture?: object): boolean {
    const id = this.#editor.body.peek()?.id;
    return id !== undefined && this.#editor.apply((project) => changeSource(id, { shape: make() })(project), gesture);
  }

  /** In a drag, a body keeps its last valid shape while the pointer is where it cannot follow. */
  follow(shape: Shape, gesture: object): void {
    try {
      checkShape(shape);
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    this.reshape(() => shape, gesture);
  }

  /** @param by - in the board's coordinates */
  moved(shape: Shape, board: Board, [across, up]: Point): Shape {
    const [east, north] = this.#scene.track.peek()?.through(shape).direction ?? [1, 0];
    const by: Vector = board === "map" ? [across, up, 0] : [tidy(across * east), tidy(across * north), up];
    return moveShape(shape, by);
  }

  /** Adds a vertex halfway to the next one, and chooses it. */
  insertAfter(board: Board, index: number, gesture?: object): void {
    const { ring } = this.grips[board].peek();
    batch(() => ring && this.reshape(() => ring.insert(index), gesture) && this.choose(board, index + 1));
  }

  remove(board: Board, index: number): void {
    const { ring } = this.grips[board].peek();
    batch(() => ring && this.reshape(() => ring.remove(index)) && this.choose(board, Math.max(0, index - 1)));
  }

  /** Makes a body of the polygon that is being drawn. If that is refused, the drawing stays to be mended. */
  closeDraft(): void {
    const [draft, track] = [this.draft.peek(), this.#scene.track.peek()];
    const editor = this.#editor;
    const [frame, section] = [editor.frame.peek(), editor.study.peek()?.section];
    if (!draft || !track || !frame || !section) return;
    const kind = draft.board === "map" ? "map_polygon" : "section_polygon";
    const half = Number((track.length / 2).toPrecision(2));
    const usual = usualShape(kind, frame, section, this.#scene.observation.peek()?.surface);
    const count = editor.sources.peek().length;
    editor.addBody({
      ...usual,
      vertices: draft.points,
      ...(draft.board === "section" && { across: [-half, half] }),
    } as Shape);
    if (editor.sources.peek().length > count) editor.tool.value = "move";
  }
}
