import { effect } from "@preact/signals-core";
import { iconButton } from "./buttons.ts";
import { h, live } from "./dom.ts";
import { icon } from "./icons.ts";

/** A titled block of a side column. */
export function panel(title: string, content: readonly Node[], action?: Node): HTMLElement {
  const header = h("header", {}, h("h2", {}, title), action);
  return h("section", { class: "panel", "aria-label": title }, header, ...content);
}

/** Lets a panel's heading follow signals. Its name for assistive technology stays. */
export function titled(element: HTMLElement, title: () => string | undefined): HTMLElement {
  live(element.querySelector("h2") as HTMLElement, title);
  return element;
}

/** A panel that the user can open, and that opens and closes itself as `isWanted` changes. */
export function foldingPanel(title: string, content: readonly Node[], isWanted: () => boolean): HTMLElement {
  const details = h("details", {}, h("summary", {}, h("h2", {}, title), icon("chevron")), ...content);
  effect(() => {
    details.open = isWanted();
  });
  return h("section", { class: "panel", "aria-label": title }, details);
}

/** A quiet paragraph, which takes no room while it is empty. */
export function note(text: string | (() => string | false | undefined)): HTMLElement {
  return typeof text === "string" ? h("p", { class: "note" }, text) : live(h("p", { class: "note" }), text);
}

/** Labelled facts. Those without a value are left out. */
export function facts(entries: Readonly<Record<string, string | undefined>>): HTMLElement {
  const rows = Object.entries(entries).flatMap(([label, text]) =>
    text ? [h("dt", {}, label), h("dd", {}, text)] : [],
  );
  return h("dl", { class: "facts" }, ...rows);
}

export function warningList(warnings: readonly string[]): HTMLElement[] {
  return warnings.map((warning) => h("p", { class: "warning" }, warning));
}

export function dialog(title: string, ...content: Node[]): HTMLDialogElement {
  const close = iconButton("close", "Close", () => element.close());
  const element = h("dialog", { "aria-label": title }, h("header", {}, h("h2", {}, title), close), ...content);
  document.body.append(element);
  return element;
}

/** A dialog's row of buttons, the last of which is the main one. */
export function actions(...buttons: HTMLButtonElement[]): HTMLElement {
  buttons.at(-1)?.classList.add("primary");
  return h("footer", {}, ...buttons);
}

export interface ListRow {
  /** Keeps the focus on this row when the list is rebuilt. */
  readonly key: string;
  readonly name: string;
  readonly detail?: string;
  readonly isSelected: boolean;
  readonly lead?: Node;
  /** A button that shows beside the one that removes. */
  readonly action?: Node;
  readonly select: () => void;
  readonly remove?: () => void;
}

export function listRow({ key, name, detail, isSelected, lead, action, select, remove }: ListRow): HTMLElement {
  const attributes = {
    type: "button",
    title: name,
    "data-key": key,
    "aria-pressed": String(isSelected),
    click: select,
  };
  const label = h("button", attributes, h("span", {}, name), h("small", {}, detail));
  return h("li", {}, lead, label, action, remove && iconButton("close", `Remove ${name}`, remove));
}
