import { iconButton } from "../widgets/buttons.ts";
import { h } from "../widgets/dom.ts";

/** Milliseconds for which a notice that asks nothing of the user stays. */
const READING_TIME = 9000;
const MAX_NOTICES = 4;

/** Messages under the inspector. Errors stay until they are closed, Escape is pressed, or their cause is put right. */
export class Notices {
  readonly element = h("div", { class: "notices", popover: "manual" });
  readonly #errors = new WeakMap<object, HTMLElement>();
  #lastHint?: HTMLElement;

  constructor() {
    addEventListener("keydown", ({ key }) => key === "Escape" && this.element.replaceChildren(), { capture: true });
    const makeRoom = (): void => document.body.style.setProperty("--notices-height", `${this.element.offsetHeight}px`);
    new ResizeObserver(makeRoom).observe(this.element);
  }

  info(text: string): HTMLElement {
    const notice = this.#show("status", text);
    setTimeout(() => notice.remove(), READING_TIME);
    return notice;
  }

  /** Advice on what is shown, which replaces that on what was shown before. */
  hint(text: string): void {
    this.#lastHint?.remove();
    this.#lastHint = this.info(text);
  }

  /** For what is no fault in the program or in a file, but must not pass unseen. */
  warn(text: string, source?: object): void {
    if (source) this.withdraw(source);
    const notice = this.#show("alert", text);
    if (source) this.#errors.set(source, notice);
  }

  /** @param source - such as a control; its last error gives way to this one */
  error(error: unknown, source?: object | null): void {
    // Errors from the worker keep their name but not their class.
    const isExpected = error instanceof Error && error.name === "InputError";
    if (!isExpected) console.error(error);
    const message = error instanceof Error ? error.message : String(error);
    this.warn(isExpected ? message : `Something went wrong: ${message}`, source ?? undefined);
  }

  /** Takes away the last error from this source. */
  withdraw(source: object): void {
    this.#errors.get(source)?.remove();
  }

  #show(role: "status" | "alert", text: string): HTMLElement {
    const dismiss = iconButton("close", "Dismiss", () => notice.remove());
    const notice: HTMLElement = h("div", { class: "notice", role }, h("p", {}, text), dismiss);
    const others = [...this.element.children].filter((other) => other.firstChild?.textContent !== text);
    this.element.replaceChildren(...others.slice(1 - MAX_NOTICES), notice);
    if (!this.element.isConnected) document.body.append(this.element);
    // Showing it anew puts it above an open dialog.
    this.element.hidePopover();
    this.element.showPopover();
    return notice;
  }
}
