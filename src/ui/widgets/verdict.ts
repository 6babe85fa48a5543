/** A control tells the page what became of its input by events that bubble. */

export function refuse(control: Element, error: unknown): void {
  control.dispatchEvent(new ErrorEvent("refused", { error, bubbles: true }));
}

export function accept(control: Element): void {
  control.dispatchEvent(new Event("accepted", { bubbles: true }));
}
