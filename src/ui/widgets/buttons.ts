import { effect, type Signal } from "@preact/signals-core";
import { h } from "./dom.ts";
import { type IconName, icon } from "./icons.ts";

export function button(label: string, click: () => void, iconName?: IconName): HTMLButtonElement {
  return h("button", { type: "button", class: "button", click }, iconName && icon(iconName), label);
}

export function iconButton(iconName: IconName, label: string, click: () => void): HTMLButtonElement {
  return h(
    "button",
    { type: "button", class: "icon-button", title: label, "aria-label": label, click },
    icon(iconName),
  );
}

/** One that fills a panel's width. */
export function wideButton(label: string, click: () => void, isPrimary = false): HTMLButtonElement {
  return h(
    "button",
    { type: "button", class: `button wide${isPrimary ? " primary" : ""}`, click },
    h("span", {}, label),
  );
}

export function enabledWhen(element: HTMLButtonElement, condition: () => unknown): HTMLButtonElement {
  effect(() => {
    element.disabled = !condition();
  });
  return element;
}

export function pressedWhen(element: HTMLButtonElement, condition: () => boolean): HTMLButtonElement {
  effect(() => element.setAttribute("aria-pressed", String(condition())));
  return element;
}

/** Buttons of which one is pressed. */
export function segmented<Key extends string>(
  label: string,
  choices: Readonly<Record<Key, { readonly label: string; readonly icon?: IconName }>>,
  chosen: Signal<Key>,
): HTMLElement {
  const buttons = (Object.keys(choices) as Key[]).map((key) => {
    const choose = (): void => {
      chosen.value = key;
    };
    return pressedWhen(button(choices[key].label, choose, choices[key].icon), () => chosen.value === key);
  });
  return h("div", { class: "segmented", role: "group", "aria-label": label }, ...buttons);
}

export interface MenuItem {
  readonly label: string;
  readonly run: () => void;
  /** A tooltip. */
  readonly help?: string;
  /** Why it cannot be chosen now. */
  readonly obstacle?: string;
  /** Stands above it, and starts a group. */
  readonly heading?: string;
}

function menuRows({ label, run, help, obstacle, heading }: MenuItem): HTMLElement[] {
  const item = Object.assign(button(label, run), { disabled: !!obstacle, title: obstacle ?? help ?? "" });
  return heading ? [h("h3", {}, heading), item] : [item];
}

/** A button that opens a list of actions. */
export function menu(label: string, items: () => readonly MenuItem[]): HTMLElement {
  const list = h("div", { class: "menu", popover: "auto", click: () => list.hidePopover() });
  const fill = (): void => {
    const { left, bottom } = opener.getBoundingClientRect();
    list.style.setProperty("--left", `${left}px`);
    list.style.setProperty("--top", `${bottom + 4}px`);
    list.replaceChildren(...items().flatMap(menuRows));
  };
  const opener = button(label, fill);
  opener.append(icon("chevron"));
  opener.popoverTargetElement = list;
  return h("div", {}, opener, list);
}
