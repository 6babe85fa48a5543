import { computed, effect, type Signal } from "@preact/signals-core";
import { group } from "d3";
import { type Controller, GUI } from "lil-gui";
import { parseNumber } from "../parse.ts";
import { h } from "./dom.ts";
import { readStrictly } from "./strict-number.ts";
import { accept, refuse } from "./verdict.ts";

/** Letters that a choice always has room for. */
const SHORT_OPTION = 12;

/** Ties a control to state. */
export interface Binding<Value> {
  /** Reads signals. The control is hidden while this gives `undefined`. */
  readonly get: () => Value | undefined;
  /** May throw, to refuse the value. `gesture` is the same object throughout one drag of a slider. */
  readonly set: (value: Value, gesture: object) => void;
}

export interface NumberOptions {
  readonly min?: number;
  readonly max?: number;
  /** Also rounds what is typed. */
  readonly step?: number;
  /** Needs both limits. */
  readonly slider?: boolean;
}

export function bindSignal<Value>(state: Signal<Value>, shown: () => boolean = () => true): Binding<Value> {
  return {
    get: () => (shown() ? state.value : undefined),
    set: (value) => {
      state.value = value;
    },
  };
}

/** Binds one entry of an object, which is hidden while there is no object. */
export function bindKey<State extends object, Key extends keyof State>(
  state: Binding<State>,
  key: Key,
): Binding<State[Key]> {
  return {
    get: () => state.get()?.[key],
    set: (value, gesture) => state.set({ ...(state.get() as State), [key]: value }, gesture),
  };
}

/** Hidden unless the value is of the narrower type. */
export function narrowed<Wide, Narrow extends Wide>(
  { get, set }: Binding<Wide>,
  isNarrow: (value: Wide) => value is Narrow,
): Binding<Narrow> {
  const ofType = (value: Wide | undefined): Narrow | undefined =>
    value !== undefined && isNarrow(value) ? value : undefined;
  return { get: () => ofType(get()), set };
}

export function onlyWhen<Value>(shown: () => unknown, { get, set }: Binding<Value>): Binding<Value> {
  return { get: () => (shown() ? get() : undefined), set };
}

/** Options for `Form.choice` from a table's labels. */
export function labelsOf<Key extends string>(table: Readonly<Record<Key, { label: string }>>): Record<Key, string> {
  const entries = Object.entries<{ label: string }>(table).map(([key, { label }]) => [key, label]);
  return Object.fromEntries(entries);
}

/** lil-gui keys options by their label, so labels that repeat are numbered. */
function byLabel(entries: readonly (readonly [key: string, label: string])[]): Record<string, string> {
  const keys = new Map<string, string>();
  for (const [key, label] of entries) {
    let unique = label;
    for (let copy = 2; keys.has(unique); copy++) unique = `${label} (${copy})`;
    keys.set(unique, key);
  }
  return Object.fromEntries(keys);
}

function groupOptions(controller: Controller, headings: readonly (string | undefined)[]): void {
  const select = controller.domElement.querySelector("select") as HTMLSelectElement;
  const groups = group([...select.options], (_option, index) => headings[index]);
  select.replaceChildren(...[...groups].map(([label, options]) => h("optgroup", { label }, ...options)));
  controller.updateDisplay();
}

/**
 * lil-gui controls that show state and never hold it: a refused or undone value snaps back. The reason for a refusal
 * bubbles up as a "refused" event.
 */
export class Form {
  readonly element = h("div", { class: "form" });
  readonly #gui = new GUI({ container: this.element, title: "" });

  /** Typed numbers apply on Enter or on leaving the box; sliders and arrow keys apply at once. */
  number(label: string, binding: Binding<number>, { min, max, step, slider }: NumberOptions = {}): this {
    const limited = (value: number): number => Math.min(Math.max(value, min ?? -Infinity), max ?? Infinity);
    const set: Binding<number>["set"] = (value, gesture) => {
      if (Number.isFinite(value)) binding.set(limited(value), gesture);
    };
    const controller = this.#gui.add({ value: 0 }, "value", slider ? min : undefined, slider ? max : undefined, step);
    readStrictly(controller);
    return this.#bind(controller, label, { get: binding.get, set });
  }

  text(label: string, binding: Binding<string>): this {
    return this.#bind(this.#gui.add({ value: "" }, "value"), label, binding);
  }

  /** A number that may be left out, which `null` stands for. `absent` says in the empty box what that means. */
  optionalNumber(label: string, { get, set }: Binding<number | null>, absent: string | (() => string)): this {
    this.text(label, {
      get: () => (get() === null ? "" : get()?.toString()),
      set: (text, gesture) => set(text.trim() ? parseNumber(text) : null, gesture),
    });
    return this.placeholder(absent);
  }

  toggle(label: string, binding: Binding<boolean>): this {
    return this.#bind(this.#gui.add({ value: false }, "value"), label, binding);
  }

  /**
   * @param options - reads signals, and gives each value's label
   * @param groupOf - the heading under which a value is listed; values of one group must follow each other
   */
  choice<Key extends string>(
    label: string,
    binding: Binding<Key>,
    options: () => Partial<Record<Key, string>>,
    groupOf?: (key: Key) => string | undefined,
  ): this {
    const controller = this.#gui.add({ value: "" }, "value", {});
    const listed = computed(() => JSON.stringify(Object.entries(options())));
    effect(() => {
      const entries: [Key, string][] = JSON.parse(listed.value);
      controller.options(byLabel(entries));
      if (groupOf)
        groupOptions(
          controller,
          entries.map(([key]) => groupOf(key)),
        );
    });
    // A long option is cut short in its box.
    effect(() => {
      const key = binding.get();
      const text = (key !== undefined && options()[key]) || "";
      if (text.length > SHORT_OPTION) controller.$widget.title = text;
      else controller.$widget.removeAttribute("title");
    });
    return this.#bind(controller, label, binding);
  }

  /** Gives most of each row to the control, for short labels beside long names. */
  withShortLabels(): this {
    this.element.classList.add("short-labels");
    return this;
  }

  /** Lets the last control fill the row. Its label is left for assistive technology. */
  wide(): this {
    this.#gui.controllers.at(-1)?.domElement.classList.add("wide-control");
    return this;
  }

  /** What the last control shows while it is empty. */
  placeholder(text: string | (() => string)): this {
    const input = this.#gui.controllers.at(-1)?.domElement.querySelector("input");
    effect(() => input?.setAttribute("placeholder", typeof text === "string" ? text : text()));
    return this;
  }

  /** Greys the last control out while a condition, which reads signals, does not hold. */
  enabledWhen(condition: () => unknown): this {
    const controller = this.#gui.controllers.at(-1);
    effect(() => void controller?.enable(!!condition()));
    return this;
  }

  /** Gives the last control a tooltip. */
  explain(text: string): this {
    this.#gui.controllers.at(-1)?.domElement.setAttribute("title", text);
    return this;
  }

  #bind<Value>(controller: Controller, label: string, { get, set }: Binding<Value>): this {
    const current = computed(get);
    let gesture = {};
    let isTyping = false;
    const show = (value: Value | undefined): void => {
      controller.show(value !== undefined);
      if (value === undefined) return;
      Object.assign(controller.object, { value });
      controller.updateDisplay();
    };
    const commit = (): void => {
      try {
        const isNew = controller.getValue() !== current.peek();
        if (isNew) set(controller.getValue(), gesture);
        if (isNew || isTyping) accept(controller.domElement);
      } catch (error) {
        show(current.peek());
        refuse(controller.domElement, error);
      }
    };
    const noteTyping = (event: Event): void => {
      isTyping = event instanceof InputEvent;
    };
    controller.domElement.addEventListener("input", noteTyping, { capture: true });
    controller.name(label).onChange(() => isTyping || commit());
    controller.onFinishChange(() => {
      commit();
      [gesture, isTyping] = [{}, false];
      show(current.peek());
    });
    effect(() => show(current.value));
    return this;
  }
}

/** For `optionalNumber`, which takes `null` for an empty field and `undefined` for a hidden one. */
export function emptyIfAbsent({ get, set }: Binding<number | undefined>): Binding<number | null> {
  return { get: () => get() ?? null, set: (value, gesture) => set(value ?? undefined, gesture) };
}
